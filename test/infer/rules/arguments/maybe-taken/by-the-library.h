// By the library
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);
int x_register_b(B *b);
int b_register_hook(B *b);
