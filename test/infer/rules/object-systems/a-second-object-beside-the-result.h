// A second object beside the result
#pragma once
#include "a-second-object-beside-the-result.other.h"

typedef struct A A;

typedef struct Pen { XObject parent; } Pen;
Pen *pen_new(void);
Pen *pen_accept(A *a, XObject **source);
