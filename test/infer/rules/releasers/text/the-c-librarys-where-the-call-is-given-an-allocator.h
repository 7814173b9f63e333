// the C library's, where the call is given an allocator
#pragma once

typedef struct { void *state; } x_allocator;
char *x_strdup(const char *s, x_allocator allocator);
char *y_strdup(const char *s);
