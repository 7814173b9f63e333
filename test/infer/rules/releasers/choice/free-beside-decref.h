// Free beside decref
#pragma once

typedef struct A A;

A *a_new(void);
void a_free(A *a);
void a_incref(A *a);
int a_decref(A *a);
