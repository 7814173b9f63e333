// Written by a function that adds
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
int b_open(B **out);
void b_free(B *b);
int a_add(A *a, const char *name, B **added);
int b_add(B **out, A *a);
