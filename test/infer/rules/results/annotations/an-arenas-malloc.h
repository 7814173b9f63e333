// An arena's malloc
#pragma once
#include <stddef.h>

typedef struct A A;

A *a_new(void);
void a_free(A *a);
void *a_alloc(A *a, size_t n) __attribute__((malloc));
