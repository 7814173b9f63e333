// A typedef with its own free
#pragma once

void lib_free(void *p);
int lib_level(void);
typedef char *rope;
rope rope_empty(void);
void rope_free(rope r);
char *lib_strdup(const char *s);
