// New and delete, beside init and free
#pragma once

typedef struct { char *p; } S;
S *s_new(void);
void s_delete(S *s);
void s_init(S *s);
void s_free(S *s);
