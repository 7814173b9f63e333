// A position in the argument
#pragma once

void lib_free(void *p);
int lib_level(void);
char *lib_strchr(const char *s, int c);
int lib_number(const char *s, char **endptr);
