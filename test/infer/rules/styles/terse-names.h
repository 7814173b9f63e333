// Terse names
#pragma once

typedef struct widget widget;
widget *mkwidget(int size);
void rmwidget(widget *w);
widget *widget_dup(widget *w);
void widget_dispose(widget **w);
