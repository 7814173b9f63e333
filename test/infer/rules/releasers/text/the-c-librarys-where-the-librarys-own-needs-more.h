// the C library's, where the library's own needs more
#pragma once

typedef struct A A;

int x_open(A **a);
void x_free(A *a, void *p);
char *x_strdup(const char *s);
