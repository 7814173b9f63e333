// A pure function
#pragma once

typedef struct A A;

void lib_free(void *p);
int lib_level(void);
char *to_text(const A *a) __attribute__((pure));
