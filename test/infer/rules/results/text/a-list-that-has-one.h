// A list that has one
#pragma once

void lib_free(void *p);
int lib_level(void);
char **lib_split(const char *s);
void lib_strfreev(char **v);
