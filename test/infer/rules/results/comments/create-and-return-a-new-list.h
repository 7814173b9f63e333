// Create and return a new list.
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);
/** Create and return a new list. */ B *a_thing(A *a);
