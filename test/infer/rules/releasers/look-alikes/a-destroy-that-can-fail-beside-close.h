// A destroy that can fail, beside close
#pragma once

typedef struct A A;

A *a_new(void);
int a_close(A *a);
int a_destroy(A *a);
