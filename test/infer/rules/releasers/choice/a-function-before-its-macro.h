// A function before its macro
#pragma once

typedef struct A A;

A *a_new(void);
void xy_a_free(A *a);
void xy_run(void);
#define a_free(a) xy_a_free(a)
