// What is attached to a constant
#pragma once

typedef struct A A;
typedef struct B B;

B *a_attach_x(const A *a, int fd);
B *a_attach_y(A *a, int fd);
B *b_open(void);
void b_destroy(B *b);
