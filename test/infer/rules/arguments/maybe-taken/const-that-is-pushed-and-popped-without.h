// Const that is pushed, and popped without
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);
void a_push_b(A *a, const B *b);
B *a_pop_b(A *a);
void a_push_like(A *a, const B *b);
