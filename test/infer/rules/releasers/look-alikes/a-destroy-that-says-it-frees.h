// A destroy that says it frees
#pragma once

typedef struct A A;

A *a_open(void);
int a_close(A *a);
/** Closes it and frees its memory. */
int a_destroy(A *a);
