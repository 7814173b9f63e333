// A length beside what is freed
#pragma once
#include <stddef.h>

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);
void lib_free(void *p);
int lib_level(void);
void *a_free_to_data(A *a, size_t *size);
