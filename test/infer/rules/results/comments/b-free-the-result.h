// b_free() the result!
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);
/** b_free() the result! */ B *a_thing(A *a);
