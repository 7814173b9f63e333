// What a macro for free stands for
#pragma once

void x_free_with_context(void *p, int line, const char *file);
char *x_strdup(const char *s);
