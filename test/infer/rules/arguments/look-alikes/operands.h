// operands
#pragma once

typedef struct A A;

A *a_new(void);
void a_free(A *a);
void a_add(A *w, A *u, A *v);
void a_append(A *dest, A *src);
