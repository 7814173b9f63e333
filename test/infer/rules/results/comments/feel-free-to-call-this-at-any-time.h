// Feel free to call this at any time.
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);

/** Feel free to call this at any time. */
A *b_thing(B *b);
