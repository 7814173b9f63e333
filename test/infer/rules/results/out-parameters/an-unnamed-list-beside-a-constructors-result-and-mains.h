// An unnamed list beside a constructor's result, and main's, are inputs
#pragma once

typedef struct A A;
typedef struct B B;

A *new_a(B **);
void free_a(A *);
B *new_b(void);
void free_b(B *);
int x_create(int, char **);
