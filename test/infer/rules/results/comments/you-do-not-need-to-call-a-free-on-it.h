// You do not need to call a_free on it.
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);

/** You do not need to call a_free on it. */
A *b_thing(B *b);
