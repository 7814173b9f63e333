// An allocator whose own free cannot be called
#pragma once
#include <stddef.h>

void lib_free(void *p);
int lib_level(void);
void *lib_slab_alloc(size_t n);
void lib_slab_free(void *p, int kind);
