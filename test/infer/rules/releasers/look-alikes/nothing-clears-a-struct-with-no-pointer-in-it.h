// Nothing clears a struct with no pointer in it
#pragma once

typedef struct { char name[8]; } S;
int use(S *s);
void s_free(S *s);
