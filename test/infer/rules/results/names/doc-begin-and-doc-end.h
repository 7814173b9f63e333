// doc_begin and doc_end
#pragma once

typedef struct Doc Doc;

Doc *doc_begin(const char *s);
void doc_end(Doc *d);
