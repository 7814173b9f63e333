// A comment above several functions
#pragma once

typedef struct A A;

void lib_free(void *p);
int lib_level(void);

/* The string from one() must not be freed.

The string from two() must be freed with lib_free(). */
char *one(A *a);
char *two(A *a);
