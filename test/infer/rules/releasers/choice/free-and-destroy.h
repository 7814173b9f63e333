// Free and destroy
#pragma once

typedef struct A A;

A *x_load_a(const char *path);
void x_free_and_destroy_a(A **a);
