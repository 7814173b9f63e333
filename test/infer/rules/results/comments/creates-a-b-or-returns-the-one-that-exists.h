// Creates a B, or returns the one that exists.
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);
/** Creates a B, or returns the one that exists. */ B *a_thing(A *a);
