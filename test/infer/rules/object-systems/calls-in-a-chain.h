// Calls in a chain
#pragma once
#include "calls-in-a-chain.other.h"

typedef struct Pen { XObject parent; } Pen;
Pen *pen_new(void);
Pen *pen_add_ink(Pen *p, int ink);
