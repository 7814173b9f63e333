// A transfer that depends on a flag
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);

/** If copy is false, it takes ownership of b. */
int a_use(A *a, B *b, int copy);
