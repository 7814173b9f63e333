// An array to fill
#pragma once
#include <stddef.h>

typedef struct A A;

int get_many(const char **values_out, size_t num, A *a);
