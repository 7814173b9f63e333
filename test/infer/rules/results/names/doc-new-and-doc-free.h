// doc_new and doc_free
#pragma once

typedef struct Doc Doc;

Doc *doc_new(const char *s);
void doc_free(Doc *d);
