// A close that works out another object
#pragma once

typedef struct A A;

A *a_open(A *a, int size);
A *a_close(A *a, int size);
A *a_create(int size);
void a_destroy(A **pa);
