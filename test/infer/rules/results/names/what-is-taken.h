// What is taken
#pragma once
#include <stddef.h>

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);
void x_free(void *p);
void *x_malloc(size_t size);
B *a_take_b(A *a);
char *a_take_value(A *a);
