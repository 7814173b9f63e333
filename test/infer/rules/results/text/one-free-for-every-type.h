// One free for every type
#pragma once

typedef struct A A;

void lib_free(void *p);
int lib_level(void);
A *lib_init(void);
int lib_clear(A *a);
