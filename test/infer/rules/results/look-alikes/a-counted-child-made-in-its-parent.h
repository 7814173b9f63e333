// A counted child made in its parent
#pragma once

typedef struct Node Node;

Node *node_new(Node *parent);
Node *node_first_child(Node *n);
void node_retain(Node *n);
void node_release(Node *n);
