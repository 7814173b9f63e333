// An added part stays in its container
#pragma once

typedef struct A A;

A *a_new(void);
void a_free(A *a);
A *a_add_number(A *a, int n);
