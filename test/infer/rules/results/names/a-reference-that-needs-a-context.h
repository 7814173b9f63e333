// A reference that needs a context
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);
B *b_ref(A *a, B *b);
void b_unref(A *a, B *b);
