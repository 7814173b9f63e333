// A query of a container
#pragma once

typedef struct A A;
typedef struct B B;
typedef struct Doc Doc;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);
void a_add_b(A *a, B *b);
B *a_query_nearest(A *a, int x);
B *doc_query(Doc *d, int x);
