// Copies and detached parts
#pragma once

typedef struct A A;

A *a_new(void);
void a_free(A *a);
A *a_dup(A *a);
A *a_detach_child(A *a, int i);
