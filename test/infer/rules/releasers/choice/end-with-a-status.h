// end, with a status
#pragma once

typedef struct A A;

int a_start(const char *name, A **a);
int a_end(A *a, int a_status);
