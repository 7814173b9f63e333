// An object's name, beside a free of any memory
#pragma once

typedef struct A A;

A *a_new(void);
void a_free(A *a);
void lib_free(void *p);
const char *lib_version(void);
char *a_get_name(A *a);
