// An unref of something else
#pragma once

typedef struct A A;

A *x_loop_new(void);
void x_loop_destroy(A *loop);
void x_ref(A *loop);
void x_unref(A *loop);
