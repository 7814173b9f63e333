// The head of a list
#pragma once

typedef struct L { struct L *next; } L;
int l_add(L **head, int n);
void l_free(L *l);
