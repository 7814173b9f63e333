// An uncounted reference
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);

/** The reference count will not be incremented. */
int a_store(A *a, B *b);
