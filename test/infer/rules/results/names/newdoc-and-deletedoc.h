// newDoc and deleteDoc
#pragma once

typedef struct Doc Doc;

Doc *newDoc(const char *s);
void deleteDoc(Doc *d);
