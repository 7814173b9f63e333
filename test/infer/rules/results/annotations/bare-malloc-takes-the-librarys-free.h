// Bare malloc takes the library's free
#pragma once

typedef struct B B;

void lib_free(void *p);
int lib_level(void);
char *get(B *b) __attribute__((malloc));
