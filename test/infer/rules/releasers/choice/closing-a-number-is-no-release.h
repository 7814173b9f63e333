// Closing a number is no release
#pragma once

typedef struct A A;

A *a_new(void);
void a_table_close(A *a, int table);
