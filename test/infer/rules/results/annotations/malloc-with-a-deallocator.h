// Malloc with a deallocator
#pragma once

typedef struct A A;
typedef struct B B;

void zap(A *a);
A *get(B *b) __attribute__((malloc(zap)));
