// Retrieved by a key
#pragma once

typedef struct A A;

A *a_new(void);
void a_free(A *a);
typedef struct LibEntry LibEntry;
LibEntry *lib_entry_new(void);
void lib_entry_free(LibEntry *e);
LibEntry *lib_entry_retrieve_by_name(A *a, const char *name);
