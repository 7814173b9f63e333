// A variant that refers to another comment
#pragma once

typedef struct A A;
typedef struct B B;
typedef struct Doc Doc;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);

/** The caller must free the result. */
A *b_get_a(B *b);

/** \see b_get_a */
A *b_get_a_r(Doc *d, B *b);
