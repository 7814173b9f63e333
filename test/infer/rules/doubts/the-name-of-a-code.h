// The name of a code
#pragma once
#include <stddef.h>

void x_free(void *p);
char *x_format_to_string(int format);
char *x_format_size(size_t size);
char *x_key_name(int key);
