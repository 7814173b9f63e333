// A macro has its callee's verdict
#pragma once

typedef struct A A;

A *a_new(void);
void a_free(A *a);
A *a_create(int n);
#define a_simple() a_create(0)
