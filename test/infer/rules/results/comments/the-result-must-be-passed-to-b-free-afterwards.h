// The result must be passed to b_free afterwards.
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);
/** The result must be passed to b_free afterwards. */ B *a_thing(A *a);
