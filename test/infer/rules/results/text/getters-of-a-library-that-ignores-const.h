// Getters of a library that ignores const
#pragma once

typedef struct A A;

void lib_free(void *p);
int lib_level(void);
char *a_host(A *a);
char *a_port(A *a);
char *a_user(A *a);
