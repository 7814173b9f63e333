// Looked up by name
#pragma once

typedef struct A A;

A *a_new(void);
void a_free(A *a);
A *a_for_name(const char *name);
