// An inline function that releases it
// options: {"shim": true}
#pragma once

typedef struct A A;

A *a_new(void);
void a_free(A *a);
static inline int a_spend(A *a) { a_free(a); return 0; }
