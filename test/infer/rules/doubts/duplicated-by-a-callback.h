// Duplicated by a callback
#pragma once

typedef struct A A;

A *a_new(void);
void a_free(A *a);
void *a_dup_slot(A *a, int key, void *(*copy)(void *));
