// A call that returns its argument
#pragma once

typedef struct A A;

A *a_new(void);
void a_free(A *a);
A *a_connect(A *a, int port);
