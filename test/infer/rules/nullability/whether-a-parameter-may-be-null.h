// Whether a parameter may be NULL
#pragma once

typedef struct A A;
typedef struct B B;

/** @param a may be NULL
@param b must not be NULL
@param c a NULL-terminated string */
void f(A *a, B *b, const char *c, char *d, int *_Nullable e) __attribute__((nonnull(4)));
