// The result must be freed with a_free().
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);

/** The result must be freed with a_free(). */
A *b_thing(B *b);
