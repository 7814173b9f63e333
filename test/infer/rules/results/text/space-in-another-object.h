// Space in another object
#pragma once
#include <stddef.h>

typedef struct A A;

unsigned char *a_new_side_data(A *a, size_t size);
