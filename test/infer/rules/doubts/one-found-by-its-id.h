// One found by its id
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);
B *b_by_id(A *a, int id);
B *b_from_id(A *a, int id);
