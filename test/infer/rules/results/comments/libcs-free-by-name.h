// libc's free by name
#pragma once

typedef struct A A;

void lib_free(void *p);
int lib_level(void);

/** Release the result with free(). */
char *name(A *a);
