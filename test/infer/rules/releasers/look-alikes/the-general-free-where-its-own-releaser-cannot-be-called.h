// The general free, where its own releaser cannot be called
#pragma once

typedef struct A A;

void x_free(void *p);
A *x_init(int kind);
void x_deinit(A *a, double scale);
