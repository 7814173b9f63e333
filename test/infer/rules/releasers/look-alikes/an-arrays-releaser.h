// An array's releaser
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
A **b_list(B *b);
void a_list_free(A **list);
