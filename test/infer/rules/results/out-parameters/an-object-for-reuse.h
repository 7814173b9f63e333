// An object for reuse
#pragma once

typedef struct A A;

A *a_new(void);
void a_free(A *a);
A *a_decode(A **reuse, const unsigned char **in, long len);
