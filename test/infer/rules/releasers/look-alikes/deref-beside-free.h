// Deref beside free
#pragma once

typedef struct A A;

A *a_alloc(void);
void a_ref(A *a);
void a_deref(A *a);
void a_free(A *a);
