// A counted type is not adopted
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);
B *b_ref(B *b);
void a_set_b(A *a, B *b);
