// Nothing clears a list that the library allocates
#pragma once

typedef struct S { struct S *next; } S;
int use(S *s);
void s_free(S *s);
