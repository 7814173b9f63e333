// Is not for an allocator that could be put in it
#pragma once
#include <stddef.h>

extern void (*lib_free)(void *p);
int lib_level(void);
void *lib_malloc_at(size_t n, int line);
