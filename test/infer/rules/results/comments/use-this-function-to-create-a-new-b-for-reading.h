// Use this function to create a new B for reading.
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);
/** Use this function to create a new B for reading. */ B *a_thing(A *a);
