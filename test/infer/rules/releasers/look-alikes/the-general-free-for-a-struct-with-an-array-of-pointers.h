// The general free, for a struct with an array of pointers
#pragma once

typedef struct A A;

typedef struct Table { int size; void *buckets[1]; } Table;
typedef struct Size { int sides[2]; } Size;
void x_free(void *p);
A *a_new(void);
void a_free(A *a);
Table *x_table_create(int size);
Size *x_size_create(void);
