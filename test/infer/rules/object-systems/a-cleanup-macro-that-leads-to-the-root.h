// A cleanup macro that leads to the root
#pragma once
#include "a-cleanup-macro-that-leads-to-the-root.other.h"

typedef struct A A;

A *a_new(void);
static inline void x_autoptr_clear_A(A *p) { if (p) (x_autoptr_clear_XObject)((XObject *)p); }
