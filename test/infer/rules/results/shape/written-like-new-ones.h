// Written like new ones
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
int b_open(B **out);
void b_free(B *b);
int a_next(B **out, A *a);
