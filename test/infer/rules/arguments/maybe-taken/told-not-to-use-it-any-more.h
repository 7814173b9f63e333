// Told not to use it any more
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);

/** Wraps a B. You should not continue to use the inner object. */
A *a_new_from(B *inner);
