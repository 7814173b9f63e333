// Getters lend
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);
A *b_get_a(B *b);
A *b_peek(B *b);
A *b_get_open_a(B *b);
