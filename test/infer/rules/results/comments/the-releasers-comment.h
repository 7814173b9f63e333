// The releaser's comment
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
A *b_info(B *b);
/** Frees what is returned by b_info(). */
void a_free(A *a);
