// Init and s_delete
#pragma once

typedef struct { char *data; } S;
void s_init(S *s);
void s_delete(S *s);
