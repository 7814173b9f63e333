// An operand by address
#pragma once

typedef struct A A;

A *a_new(void);
void a_free(A *a);
int a_join(A *a, A **pother);
