// The caller's own buffer
#pragma once
#include <stddef.h>

void lib_free(void *p);
int lib_level(void);
char *lib_format(char *buffer, size_t n, int value);
