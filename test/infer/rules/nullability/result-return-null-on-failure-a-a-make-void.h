// whether NULL is an ordinary result: @return NULL on failure A *a_make(void);
#pragma once

typedef struct A A;

A *a_new(void);
void a_free(A *a);

/** @return NULL on failure */
A *a_make(void);
