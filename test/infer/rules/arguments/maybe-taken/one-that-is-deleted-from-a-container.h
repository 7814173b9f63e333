// One that is deleted from a container
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);
void a_add_b(A *a, B *b);
int a_delete_b(A *a, B *b);
