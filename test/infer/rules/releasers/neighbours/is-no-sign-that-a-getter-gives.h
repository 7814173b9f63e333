// Is no sign that a getter gives
#pragma once
#include "is-no-sign-that-a-getter-gives.other.h"

typedef struct A A;

Tree *lib_get_tree(A *a);
