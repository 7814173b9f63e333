// Another allocator's free
#pragma once
#include <stddef.h>

void *one_malloc(size_t size);
char *one_strdup(const char *s);
void *two_malloc(size_t size);
void two_free(void *p);
