// unbind
#pragma once

typedef struct A A;

A *a_new(void);
void a_free(A *a);
int a_unbind_ext(A *a);
int a_unbind_key(A *a, int key);
