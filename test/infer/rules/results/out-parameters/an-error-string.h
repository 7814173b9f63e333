// An error string
#pragma once

typedef struct A A;

void lib_free(void *p);
int lib_level(void);
int run(A *a, char **errmsg);
