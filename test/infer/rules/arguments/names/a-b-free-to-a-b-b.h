// A *b_free_to_a(B *b);
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);
A *b_free_to_a(B *b);
