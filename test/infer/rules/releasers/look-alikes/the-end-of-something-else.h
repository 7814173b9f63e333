// The end of something else
#pragma once

typedef struct A A;

A *a_connect(void);
void a_finish(A *a);
int a_copy_end(A *a);
int file_close(A *a, int fd);
