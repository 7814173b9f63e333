// A thread of a state
#pragma once

typedef struct A A;

A *a_new(void);
void a_free(A *a);
A *a_new_thread(A *a);
