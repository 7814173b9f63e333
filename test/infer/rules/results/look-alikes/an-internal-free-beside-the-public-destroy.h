// An internal free beside the public destroy
#pragma once

typedef struct A A;

A *a_new(void);
void _a_free(A *a);
void a_destroy(A *a);
