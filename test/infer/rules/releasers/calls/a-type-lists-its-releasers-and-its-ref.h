// A type lists its releasers and its ref
#pragma once

typedef struct A A;

A *a_new(void);
A *a_ref(A *a);
void a_unref(A *a);
void a_clear(A *a);
