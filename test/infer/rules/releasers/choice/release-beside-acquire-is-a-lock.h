// Release beside acquire is a lock
#pragma once

typedef struct A A;

A *a_create(void);
int a_acquire(A *a);
void a_release(A *a);
void a_destroy(A *a);
