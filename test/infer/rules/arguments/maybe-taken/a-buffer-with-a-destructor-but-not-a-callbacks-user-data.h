// A buffer with a destructor, but not a callback's user data
#pragma once

typedef struct A A;

int bind(A *a, const char *text, int length, void (*destroy)(void *));
int watch(A *a, void (*changed)(void *, int), void *data, void (*destroy)(void *));
