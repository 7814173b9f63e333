// @return an object that the caller must release
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);

/** @return an object that the caller must release */
A *b_thing(B *b);
