// Delete beside free
#pragma once

typedef struct A A;
typedef struct Node Node;

int branch_create(Node **out, A *a);
int branch_delete(Node *branch);
void node_free(Node *n);
