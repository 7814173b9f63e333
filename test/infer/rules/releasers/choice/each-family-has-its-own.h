// Each family has its own
#pragma once

typedef struct A A;

A *a_read_new(void);
A *a_write_new(void);
int a_read_free(A *a);
int a_write_free(A *a);
