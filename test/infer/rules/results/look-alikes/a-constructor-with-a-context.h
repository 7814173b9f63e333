// A constructor with a context
#pragma once

typedef struct B B;

typedef struct x_source x_source;
x_source *x_source_new(void);
void x_source_free(x_source *s);
int x_run(B *b);
int x_stop(B *b);
x_source *x_source_file(B *b, const char *path);
