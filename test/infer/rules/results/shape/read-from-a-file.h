// Read from a file
#pragma once

typedef struct A A;

A *a_new(void);
void a_free(A *a);
A *a_get_file(const char *path);
A *a_get_style(int n);
