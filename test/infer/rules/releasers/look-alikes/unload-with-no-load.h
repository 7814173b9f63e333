// Unload with no load
#pragma once

typedef struct A A;
typedef struct B B;

A *b_find_a(B *b);
void a_unload(A *a);
