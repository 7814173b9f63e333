// A constructor that frees its argument
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);

/** The conf object is freed by this function. */
A *a_open(B *conf);
