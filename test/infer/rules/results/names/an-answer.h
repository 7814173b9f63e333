// An answer
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);
int a_ask(A *a, B **response);
int x_str2b(const char *text, B **b);
