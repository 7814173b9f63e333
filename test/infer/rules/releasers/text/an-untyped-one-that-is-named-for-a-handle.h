// An untyped one that is named for a handle
#pragma once

typedef struct x_item x_item;
void x_item_free(void *item);
char *x_item_to_string(x_item *item);
void x_free(void *p);
