// A copy that goes into a target
#pragma once

typedef struct Node Node;

struct Node { Node *next; };
Node *node_new(void);
void node_free(Node *n);
Node *node_copy_text(Node *target, const char *s);
