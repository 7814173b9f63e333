// Init and s_free
#pragma once

typedef struct { char *data; } S;
void s_init(S *s);
void s_free(S *s);
