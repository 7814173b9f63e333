// A type's only source
#pragma once

typedef struct A A;
typedef struct B B;

A *b_get_a(B *b);
void a_free(A *a);
