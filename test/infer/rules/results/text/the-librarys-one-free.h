// The library's one free
#pragma once
#include <stddef.h>

void lib_free(void *p);
int lib_level(void);
char *lib_escape(const char *s);
void *lib_malloc(size_t n);
