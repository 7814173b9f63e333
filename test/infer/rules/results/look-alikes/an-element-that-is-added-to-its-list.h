// An element that is added to its list
#pragma once

typedef struct A A;
typedef struct Node Node;

void node_free(Node *n);
Node *a_add(A *a, int n);
Node *a_find(A *a, int n);
