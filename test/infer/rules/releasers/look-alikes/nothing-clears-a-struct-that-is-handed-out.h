// Nothing clears a struct that is handed out
#pragma once

typedef struct { char *p; } S;
int next(const S **s);
int use(S *s);
void s_free(S *s);
