// Gives way to the library's own
#pragma once
#include "gives-way-to-the-librarys-own.other.h"

typedef struct A A;

Tree *lib_create_part(A *a);
void lib_release_part(A *a, Tree *part);
int lib_level(void);
