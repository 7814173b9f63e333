// An unref that empties
#pragma once

typedef struct A A;

A *a_alloc(void);
void a_free(A **a);
int a_ref(A *to, const A *from);
void a_unref(A *a);
