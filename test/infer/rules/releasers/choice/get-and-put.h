// Get and put
#pragma once

typedef struct A A;

A *a_new(void);
A *a_get(A *a);
int a_put(A *a);
