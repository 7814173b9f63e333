// It is owned by the cache and should be released with a_free.
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);

/** It is owned by the cache and should be released with a_free. */
A *b_thing(B *b);
