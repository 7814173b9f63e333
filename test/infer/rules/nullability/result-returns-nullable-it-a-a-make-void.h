// whether NULL is an ordinary result: Returns: (nullable): it A *a_make(void);
#pragma once

typedef struct A A;

A *a_new(void);
void a_free(A *a);

/** Returns: (nullable): it */
A *a_make(void);
