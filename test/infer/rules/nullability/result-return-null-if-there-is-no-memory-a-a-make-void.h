// whether NULL is an ordinary result: @return NULL if there is no memory A *a_make(void);
#pragma once

typedef struct A A;

A *a_new(void);
void a_free(A *a);

/** @return NULL if there is no memory */
A *a_make(void);
