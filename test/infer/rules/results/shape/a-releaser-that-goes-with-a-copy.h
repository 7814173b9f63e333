// A releaser that goes with a copy
#pragma once

typedef struct A A;

A *a_copy(const A *a);
void a_free(A *a);
A *lib_get_one(int n);
A *lib_get_other(int n);
