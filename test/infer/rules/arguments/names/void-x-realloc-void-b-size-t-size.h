// void *x_realloc(void *b, size_t size);
#pragma once
#include <stddef.h>

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);
void *x_realloc(void *b, size_t size);
