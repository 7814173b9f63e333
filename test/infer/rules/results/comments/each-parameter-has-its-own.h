// Each parameter has its own
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);

/** @param x must be freed
@param y owned by b */
int b_pair(B *b, A **x, A **y);
