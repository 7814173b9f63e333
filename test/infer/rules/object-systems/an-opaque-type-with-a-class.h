// An opaque type with a class
#pragma once
#include "an-opaque-type-with-a-class.other.h"

typedef struct A A;
typedef struct B B;

typedef struct AClass AClass;
A *a_new(void);
B *b_new(void);
