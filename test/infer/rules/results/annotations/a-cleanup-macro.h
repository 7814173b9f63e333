// A cleanup macro
#pragma once

typedef struct A A;

#define DEFINE_CLEANUP(T, f) static inline void T##_auto(T **p) { if (*p) f(*p); }
A *a_new(void);
void a_zap(A *a);
DEFINE_CLEANUP(A, a_zap)
