// A type that comes in arrays
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
A **b_list(B *b);
int b_send(B *b, A **ctrl);
int b_make(B *b, A **out);
