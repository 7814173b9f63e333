// Freeing a part is no release
#pragma once

typedef struct A A;

A *a_new(void);
void a_free_cache(A *a);
