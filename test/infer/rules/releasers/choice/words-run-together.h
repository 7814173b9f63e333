// Words run together
#pragma once

typedef struct Dir Dir;
Dir *lib_opendir(const char *p);
void lib_closedir(Dir *d);
