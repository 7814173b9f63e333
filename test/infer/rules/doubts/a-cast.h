// A cast
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
void b_free(B *b);
B *to_b(A *a);
