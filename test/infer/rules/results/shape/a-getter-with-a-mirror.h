// A getter with a mirror
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *x_get_modes(A *a);
B *x_get_modes_now(A *a);
void x_free_modes(B *modes);
void x_set_mode(A *a, B *modes);
