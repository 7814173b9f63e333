// Init and s_destroy
#pragma once

typedef struct { char *data; } S;
void s_init(S *s);
void s_destroy(S *s);
