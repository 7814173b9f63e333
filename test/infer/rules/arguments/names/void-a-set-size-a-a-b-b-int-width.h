// void a_set_size(A *a, B *b, int width);
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);
void a_set_size(A *a, B *b, int width);
