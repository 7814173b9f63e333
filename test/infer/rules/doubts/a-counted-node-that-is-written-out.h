// A counted node that is written out
#pragma once

typedef struct A A;
typedef struct Node Node;

int node_new(Node **node);
void node_ref(Node *n);
void node_unref(Node *n);
int a_resolve(A *a, const char *path, Node **node);
