// What a getter writes, where it cannot fail or has a setter
#pragma once

typedef struct A A;
typedef struct B B;
typedef struct Doc Doc;

void a_get_b(const A *a, B **b);
void b_destroy(B *b);
int doc_init(Doc **doc);
void doc_free(Doc *doc);
int a_get_doc(A *a, int at, Doc **dest);
int a_set_doc(A *a, const char *text);
