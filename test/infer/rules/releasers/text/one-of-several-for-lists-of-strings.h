// One of several for lists of strings
#pragma once

typedef struct A A;

int XFreeStringList(char **list);
int XFreeFontNames(char **list);
char **XListExtensions(A *a);
