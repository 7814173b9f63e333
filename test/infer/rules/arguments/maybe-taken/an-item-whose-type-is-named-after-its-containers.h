// An item whose type is named after its container's
#pragma once

typedef struct x_set x_set;
typedef struct x_set_elem x_set_elem;
void x_set_free(x_set *s);
void x_set_elem_free(x_set_elem *e);
void x_set_elem_add(x_set *s, x_set_elem *e);
