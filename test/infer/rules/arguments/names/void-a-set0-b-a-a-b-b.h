// void A_set0_b(A *a, B *b);
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);
void A_set0_b(A *a, B *b);
