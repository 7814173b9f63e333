// At a position
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);
void a_add_b(A *a, B *b);
B *b_create_in(A *a, int pos);
B *b_create_for(A *a, int size);
