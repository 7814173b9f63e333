// Put beside get
#pragma once

typedef struct A A;

A *a_create(void);
void a_get(A *a);
void a_put(A *a);
