// A list that is registered in
#pragma once

typedef struct Node Node;

struct Node { Node *next; };
void node_free(Node *n);
void lib_initialize(Node **list);
