// The only source of a constant
#pragma once

typedef struct A A;
typedef struct B B;

const B *a_files(A *a);
void b_destroy(const B *b);
