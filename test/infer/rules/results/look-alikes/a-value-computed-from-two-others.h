// A value computed from two others
#pragma once

typedef struct A A;

A *a_new(void);
void a_free(A *a);
A *a_blend(const A *x, const A *y);
