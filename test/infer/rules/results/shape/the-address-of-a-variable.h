// The address of a variable
#pragma once

void lib_free(void *p);
int lib_level(void);
int *__lib_alloc_scheme(void);
