// Text from constant text, but not a part of it
#pragma once
#include <stddef.h>

void x_free(void *p);
void *x_malloc(size_t size);
int x_lookup(const char *src, char **name);
int x_basename(const char *src, char **name);
