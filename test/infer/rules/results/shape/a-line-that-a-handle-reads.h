// A line that a handle reads
#pragma once

typedef struct A A;

void lib_free(void *p);
int lib_read_line(A *a, char **line);
