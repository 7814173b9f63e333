// Ownership that passes only on success
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);

/** On success, takes ownership of b. */
int a_use(A *a, B *b);
