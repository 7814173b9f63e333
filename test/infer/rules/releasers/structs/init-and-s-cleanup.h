// Init and s_cleanup
#pragma once

typedef struct { char *data; } S;
void s_init(S *s);
void s_cleanup(S *s);
