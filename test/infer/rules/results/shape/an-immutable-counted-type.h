// An immutable counted type
#pragma once

typedef struct A A;

A *a_new(void);
A *a_ref(A *a);
void a_unref(A *a);
A *a_add_days(A *a, int n);
