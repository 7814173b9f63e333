// A const handle
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
int b_entry(const A **out, B *b);
