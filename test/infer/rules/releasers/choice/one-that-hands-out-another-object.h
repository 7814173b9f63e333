// One that hands out another object
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);
B *a_free_to_array(A *a);
A *lib_array_to_new(int n);
