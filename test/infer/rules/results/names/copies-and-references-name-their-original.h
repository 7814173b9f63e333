// Copies and references name their original
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
A *a_copy(B *b, const A *a);
A *a_ref(A *a);
A *a_create(A *from);
