// get0 and get1
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);
A *B_get0_a(B *b);
A *B_get1_a(B *b);
