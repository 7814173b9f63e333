// clear, for what is created, and not for a result
#pragma once

typedef struct A A;
typedef struct B B;

A *a_create(void);
void a_clear(A *a);
B *a_exec(A *a);
void b_clear(B *b);
