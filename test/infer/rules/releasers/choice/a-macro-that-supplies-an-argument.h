// A macro that supplies an argument
#pragma once

typedef struct A A;

A *a_new(void);
void a_end(A *a, int mode);
#define a_free(a) a_end(a, 2)
