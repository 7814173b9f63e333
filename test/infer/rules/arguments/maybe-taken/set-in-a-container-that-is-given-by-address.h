// Set in a container that is given by address
#pragma once

typedef struct A A;

A *a_new(void);
void a_free(A *a);
void a_add(A *a, A *value);
int a_path_set(A **root, const char *path, A *value);
int a_set_name(A **out, A *a, int n);
