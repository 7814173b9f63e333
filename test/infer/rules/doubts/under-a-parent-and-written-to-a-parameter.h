// Under a parent, and written to a parameter
#pragma once

typedef struct Node Node;

void node_free(Node *n);
Node *node_first_child(Node *n);
int node_new(Node *parent, Node **out);
int node_parse(const char *text, Node **out);
