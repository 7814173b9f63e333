// A verb that is a word of an argument's type
#pragma once

typedef struct Doc Doc;

typedef struct OpenOptions OpenOptions;
Doc *DocOpen(const char *p, const char *m, OpenOptions *o);
void DocClose(Doc *d);
