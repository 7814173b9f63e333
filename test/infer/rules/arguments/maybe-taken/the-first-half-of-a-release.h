// The first half of a release
#pragma once

typedef struct A A;

A *a_open(void);
void a_close(A *a);
int a_close_start(A *a);
