// A macro for the C library's free
#pragma once

#include <stdlib.h>
char *x_strdup(const char *s);
#define x_free(p) free(p)
