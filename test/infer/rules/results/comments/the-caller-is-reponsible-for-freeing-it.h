// The caller is reponsible for freeing it.
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);
/** The caller is reponsible for freeing it. */ B *a_thing(A *a);
