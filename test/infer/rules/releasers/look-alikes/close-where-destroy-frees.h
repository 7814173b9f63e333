// close, where destroy frees
#pragma once

typedef struct A A;

int a_connect(A **a);
void a_close(A *a); /** Destroys it. This frees its memory. */ void a_destroy(A *a);
