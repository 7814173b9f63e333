// A ban that is about timing
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);

/** Do not free b until the result is gone. */
A *a_create(B *b);
