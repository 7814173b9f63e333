// A buffer seen as a string
#pragma once
#include <stddef.h>

typedef struct A A;

void lib_free(void *p);
int lib_level(void);
typedef struct Buffer Buffer;
const char *a_name(A *a);
void *lib_malloc(size_t n);
char *buffer_as_string(Buffer *b);
