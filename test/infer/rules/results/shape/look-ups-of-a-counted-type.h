// look-ups of a counted type
#pragma once

typedef struct A A;

A *a_new(void);
void a_free(A *a);
typedef struct LibItem LibItem;
LibItem *lib_item_create(A *a);
int lib_item_free(LibItem *i);
int lib_item_ref(LibItem *i);
LibItem *lib_item_lookup_by_id(A *a, int id);
LibItem *lib_item_lookup_by_name(A *a, const char *name);
