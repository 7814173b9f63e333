// createDoc and destroyDoc
#pragma once

typedef struct Doc Doc;

Doc *createDoc(const char *s);
void destroyDoc(Doc *d);
