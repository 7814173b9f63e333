// @b: (transfer full): the part
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);

/** @b: (transfer full): the part */
int a_add(A *a, const char *name, B *b);
