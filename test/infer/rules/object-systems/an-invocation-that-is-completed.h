// An invocation that is completed
#pragma once
#include "an-invocation-that-is-completed.other.h"

typedef struct Pen { XObject parent; } Pen;
Pen *pen_new(void);
typedef struct Invocation { XObject parent; } Invocation;
void pen_complete_draw(Pen *p, Invocation *call);
