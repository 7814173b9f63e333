// close, for a struct that also has initialisers
#pragma once

typedef struct Graph { char *name; } Graph;
Graph *graph_open(const char *name);
void graph_init_kind(Graph *g, int kind);
int graph_close(Graph *g);
