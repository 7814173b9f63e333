// Close beside free only closes
#pragma once

typedef struct A A;

A *a_new(void);
int a_close(A *a);
void a_free(A *a);
