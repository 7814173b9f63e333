// A getter that can fail
#pragma once
#include "a-getter-that-can-fail.other.h"

typedef struct Pen { XObject parent; } Pen;
Pen *pen_new(void);
Pen *pen_get_twin(Pen *p, XError **error);
Pen *pen_get_owner(Pen *p);
