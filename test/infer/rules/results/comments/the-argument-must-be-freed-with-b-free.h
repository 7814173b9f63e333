// The argument must be freed with b_free.
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);

/** The argument must be freed with b_free. */
A *b_thing(B *b);
