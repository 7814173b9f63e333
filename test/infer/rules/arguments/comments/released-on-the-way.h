// The opening sentence lists the arguments that it frees.
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);

/** Stores X and Y in A, and releases X and Y. */
void a_fill(A *a, B *x, B *y, B *z);

/** Uses x and frees the scratch memory of x. */
void a_run(A *a, B *x);
