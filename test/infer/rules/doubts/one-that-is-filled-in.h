// One that is filled in
#pragma once
#include <stddef.h>

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);
A *a_open_for_writing(const char *path, A *info);
A *a_copy(A *dest, const A *src);
A *a_dup(A *a);
A *a_realloc_data(A *a, size_t size);
A *a_file_make(A *a, int fd);
B *b_create(B *b);
