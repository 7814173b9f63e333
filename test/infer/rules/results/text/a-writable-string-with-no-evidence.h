// A writable string with no evidence
#pragma once

typedef struct A A;

char *frob(int n);
char *a_frob(A *a);
