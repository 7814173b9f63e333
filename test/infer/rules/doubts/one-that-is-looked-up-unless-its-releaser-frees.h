// One that is looked up, unless its releaser frees
#pragma once

typedef struct A A;
typedef struct B B;

A *x_get_a(int index);
void x_release_a(A *a);
B *x_get_b(int index);
void x_free_b(B *b);
