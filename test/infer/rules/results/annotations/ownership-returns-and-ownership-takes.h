// ownership_returns and ownership_takes
#pragma once

typedef struct A A;
typedef struct B B;

A *get(B *b) __attribute__((ownership_returns(a)));
void zap(A *a) __attribute__((ownership_takes(a, 1)));
