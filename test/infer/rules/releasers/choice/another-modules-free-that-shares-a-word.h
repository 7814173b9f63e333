// Another module's free that shares a word
#pragma once
#include <stddef.h>

typedef struct A A;

A *a_new(void);
void a_free(A *a);
void *store_custom_alloc(size_t n);
void store_custom_free(void *p);
int a_write_custom(A *a, char **text);
