// A way back to the parent
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(A *a);
void b_free(B *b);
A *b_a(B *b);
