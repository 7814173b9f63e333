// Input arrays
#pragma once
#include <stddef.h>

typedef struct A A;

A *a_new(void);
void a_free(A *a);
int merge(A **items, size_t count);
int run(int argc, char **argv);
int all(A *const *each);
