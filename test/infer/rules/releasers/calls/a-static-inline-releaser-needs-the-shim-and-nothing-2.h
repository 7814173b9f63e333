// A static inline releaser needs the shim, and nothing weaker stands in for it
#pragma once

typedef struct A A;

A *a_new(void);
void a_delete(A *a);
static inline void a_unref(A *a) { if (a) a_delete(a); }
