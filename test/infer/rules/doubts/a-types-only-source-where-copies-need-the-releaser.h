// A type's only source, where copies need the releaser
#pragma once

typedef struct A A;
typedef struct B B;
typedef struct Doc Doc;

B *a_get_b(A *a);
B *b_clone(B *b);
void b_delete(B *b);
Doc *a_get_doc(A *a);
void doc_delete(Doc *d);
