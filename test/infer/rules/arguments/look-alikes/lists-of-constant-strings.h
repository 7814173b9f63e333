// Lists of constant strings
#pragma once

typedef struct A A;

int keep(A *a, const char **azKeep);
int only(A *a, const char **filter);
