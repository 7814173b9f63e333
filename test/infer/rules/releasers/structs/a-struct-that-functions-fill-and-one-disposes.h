// A struct that functions fill and one disposes
#pragma once

typedef struct A A;

typedef struct { char *data; } S;
int a_describe(S *out, A *a);
void s_dispose(S *s);
