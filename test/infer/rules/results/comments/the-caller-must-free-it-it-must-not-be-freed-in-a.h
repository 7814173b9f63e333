// The caller must free it. It must not be freed in a callback.
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);

/** The caller must free it. It must not be freed in a callback. */
A *b_thing(B *b);
