// An array with its room in front
#pragma once

typedef struct A A;
typedef struct B B;

void a_free(A *a);
int b_get(B *b, unsigned *nr, A **items);
