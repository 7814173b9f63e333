// The stored last error
#pragma once

typedef struct A A;

void lib_free(void *p);
int lib_level(void);
int a_last_error(A *a, char **errmsg);
