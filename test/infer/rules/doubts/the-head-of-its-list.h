// The head of its list
#pragma once

typedef struct A A;

A *a_init(const char *name);
void a_destroy(A *a);
A *a_queue_head(void);
