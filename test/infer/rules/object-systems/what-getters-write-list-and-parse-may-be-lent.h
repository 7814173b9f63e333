// What getters write, list and parse may be lent
#pragma once
#include "what-getters-write-list-and-parse-may-be-lent.other.h"

typedef struct A A;

typedef struct Pen { XObject parent; } Pen;
Pen *pen_new(void);
typedef struct Message Message;
char **pen_get_paths(Pen *p);
int a_get_pen(A *a, Pen **pen);
int pen_open(Pen **pen);
int pen_load(Pen **pen);
int a_parse_change(A *a, Message *m, Pen **pen);
