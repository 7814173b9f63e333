// A deprecated one comes last
#pragma once

typedef struct A A;

A *a_new(void);
void a_free(A *a) __attribute__((deprecated));
void a_destroy(A *a);
