// A type that nothing releases
#pragma once

typedef struct A A;
typedef struct B B;
typedef struct Doc Doc;

A *a_new(void);
void a_free(A *a);
B *a_create_b(A *a);
Doc *doc_new(void);
