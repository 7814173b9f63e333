// Abort releases, and commit consumes
#pragma once

typedef struct A A;
typedef struct B B;

int a_begin(B *b, A **a);
int a_commit(A *a);
void a_abort(A *a);
