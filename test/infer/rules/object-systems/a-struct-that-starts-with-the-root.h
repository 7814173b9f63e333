// A struct that starts with the root
#pragma once
#include "a-struct-that-starts-with-the-root.other.h"

typedef struct Pen { XObject parent; } Pen;
Pen *pen_new(void);
