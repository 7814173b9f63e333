// One that ends a part which has a getter
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *a_get_palette(A *a);
void a_free_palette(A *a);
A *a_new_with_palette(int n);
