// strings
#pragma once
#include "strings.other.h"

typedef struct Pen { XObject parent; } Pen;
Pen *pen_new(void);
char *pen_get_path(Pen *p);
char *pen_peek_path(Pen *p);
const char *pen_get_name(Pen *p);
