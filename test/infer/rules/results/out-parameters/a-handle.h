// A handle
#pragma once

typedef struct A A;

int a_open(const char *path, A **a);
void a_close(A *a);
