// Taking a reference
#pragma once

typedef struct A A;

A *a_new(void);
void a_free(A *a);

/** Takes ownership of a. */
A *a_ref(A *a);
