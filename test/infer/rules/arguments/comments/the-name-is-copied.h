// The name is copied.
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);

/** The name is copied. */
int a_add(A *a, const char *name, B *b);
