// A string with a reentrant twin
#pragma once

typedef struct A A;

void lib_free(void *p);
int lib_level(void);
char *a_to_text(A *a);
char *a_to_text_r(A *a);
