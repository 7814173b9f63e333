// A writable outcome where the library has a free
#pragma once

typedef struct A A;

A *a_new(void);
void a_free(A *a);
int lib_level(void);
void lib_free(void *p);
const char *a_kind(A *a);
int a_step(A *a, char **output);
int a_title(A *a, char **title);
int a_get_text(A *a, char **out);
