// A releaser whose context the producer lacks is not called
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(B *context, A *a);
