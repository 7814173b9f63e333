// One with get in its name
#pragma once

typedef struct A A;

A *x_get_options_create(void);
void x_get_options_destroy(A *a);
void x_meth_set_free(A *a, int f);
