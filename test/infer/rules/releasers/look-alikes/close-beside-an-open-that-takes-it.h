// Close beside an open that takes it
#pragma once

typedef struct A A;

A *a_new(void);
int a_open(A *a);
int a_close(A *a);
