// Is no maker
#pragma once

typedef struct A A;
typedef struct B B;

A *newm_open(void);
void newm_close(A *a);
B *newm_get_b(A *a);
B *newm_create_b(void);
void newm_free_b(B *b);
int newm_read(A *a);
int newm_set_x(A *a);
int newm_flush(A *a);
