// Do not forget to free the result.
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);

/** Do not forget to free the result. */
A *b_thing(B *b);
