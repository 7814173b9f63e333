// Init and s_clear
#pragma once

typedef struct { char *data; } S;
void s_init(S *s);
void s_clear(S *s);
