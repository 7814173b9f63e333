// A list needs its own releaser
#pragma once

void lib_free(void *p);
int lib_level(void);
char **lib_split(const char *s);
