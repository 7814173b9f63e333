// Init and s_deinit
#pragma once

typedef struct { char *data; } S;
void s_init(S *s);
void s_deinit(S *s);
