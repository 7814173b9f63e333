// A delete that can fail
#pragma once

typedef struct A A;
typedef struct Node Node;

Node *node_create(A *a, const char *name);
int node_delete(Node *n);
