// Arguments stay the caller's, but for one that is added and an error that is passed on
#pragma once
#include "arguments-stay-the-callers-but-for-one-that-is-added-and.other.h"

typedef struct A A;

typedef struct Pen { XObject parent; } Pen;
Pen *pen_new(void);
void a_add_pen(A *a, Pen *pen);
void pen_release(Pen *pen);
int pen_run(Pen *p, XError **error);
void pen_return_error(Pen *p, XError *error);
