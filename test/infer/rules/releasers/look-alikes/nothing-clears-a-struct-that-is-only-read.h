// Nothing clears a struct that is only read
#pragma once

typedef struct { char *p; } S;
int use(const S *s);
void s_free(S *s);
