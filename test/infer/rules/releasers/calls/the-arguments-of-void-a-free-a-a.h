// the arguments of void a_free(A *a);
#pragma once
#include <stddef.h>

typedef struct A A;
typedef struct B B;

A *a_new(size_t size, B *context);
void a_free(A *a);
