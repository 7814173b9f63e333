// A releaser that is left out is not called
// options: {"exclude": "a_free"}
#pragma once

typedef struct A A;

A *a_new(void);
void a_free(A *a);
