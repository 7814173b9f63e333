// The same, with no prefix
#pragma once

typedef struct A A;
typedef struct B B;
typedef struct Doc Doc;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);
void a_add_b(A *a, B *b);
B *a_new_b(A *a);
Doc *doc_new(void);
void doc_free(Doc *d);
Doc *a_new_doc(A *a);
