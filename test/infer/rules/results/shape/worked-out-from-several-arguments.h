// Worked out from several arguments
#pragma once

typedef struct A A;
typedef struct B B;
typedef struct Doc Doc;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);
B *a_sign(A *a, Doc *doc);
B *a_item(A *a, Doc *doc);
B *a_cell(A *a, int row, int column);
