// Delete with a context
#pragma once

typedef struct A A;
typedef struct B B;

B *x_object_new(A *self);
int x_object_delete(A *self, B *object);
