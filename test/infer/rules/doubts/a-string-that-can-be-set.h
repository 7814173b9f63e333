// A string that can be set
#pragma once

typedef struct A A;

A *a_new(void);
void a_free(A *a);
int lib_level(void);
void lib_free(void *p);
const char *a_kind(A *a);
char *a_get_name(A *a);
void a_set_name(A *a, const char *name);
