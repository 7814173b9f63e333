// A struct that is also made on the heap
#pragma once

typedef struct { char *data; } S;
S *s_new(void);
void s_free(S *s);
void s_init(S *s);
void s_clear(S *s);
