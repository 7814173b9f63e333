// Nor is one that nothing releases
#pragma once

typedef struct A A;
typedef struct B B;

void a_add(A *a, B *b);
