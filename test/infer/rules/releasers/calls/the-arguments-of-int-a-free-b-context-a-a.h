// the arguments of int a_free(B *context, A *a);
#pragma once
#include <stddef.h>

typedef struct A A;
typedef struct B B;

A *a_new(size_t size, B *context);
int a_free(B *context, A *a);
