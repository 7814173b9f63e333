// Const is borrowed
#pragma once

typedef struct A A;

A *a_new(void);
void a_free(A *a);
const A *a_load(int n);
