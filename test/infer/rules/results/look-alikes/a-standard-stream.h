// A standard stream
#pragma once

typedef struct A A;

A *a_new(void);
void a_free(A *a);
A *a_stdin(void);
