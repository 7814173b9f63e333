// Text that is cut up in place
#pragma once

void x_free(void *p);
void x_split(char *line, char **out_key);
void x_split_const(const char *line, char **out_key);
