// Free undoes alloc, and close undoes open
#pragma once

typedef struct A A;

A *a_alloc(void);
A *a_open(void);
void a_free(A *a);
int a_close(A *a);
