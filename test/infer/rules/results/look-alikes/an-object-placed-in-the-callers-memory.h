// An object placed in the caller's memory
#pragma once
#include <stddef.h>

typedef struct A A;

A *a_new(void);
void a_free(A *a);
A *a_init(void *memory, size_t size);
