// Another library's floating reference
#pragma once
#include "another-librarys-floating-reference.other.h"

typedef struct A A;

Value *lib_deserialize(const char *text);
Value *lib_dup_value(A *a);
