// Call `a_free` when done.
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);

/** Call `a_free` when done. */
A *b_thing(B *b);
