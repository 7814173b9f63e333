// Where other constructors are documented to take it
#pragma once

typedef struct A A;
typedef struct B B;
typedef struct Doc Doc;
typedef struct Node Node;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);
void doc_free(Doc *d);
void node_free(Node *n);
/** Takes ownership of b. */ Doc *doc_new(B *b);
/** Takes ownership of b. */ Node *node_new(B *b);

A *a_create(B *b);
