// Writable text from constant text
#pragma once
#include <stddef.h>

typedef struct A A;

A *a_new(void);
void a_free(A *a);
const char *lib_name_s(A *a);
const char *lib_name_t(A *a);
const char *lib_name_u(A *a);
const char *lib_name_v(A *a);
const char *lib_name_w(A *a);
const char *lib_name_x(A *a);
const char *lib_name_y(A *a);
const char *lib_name_z(A *a);
const char *lib_version(void);
void *lib_alloc(size_t n);
void lib_free(void *p);
char *lib_basename(const char *path);
char *lib_get_suffix(const char *path);
