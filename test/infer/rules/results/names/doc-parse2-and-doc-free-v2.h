// doc_parse2 and doc_free_v2
#pragma once

typedef struct Doc Doc;

Doc *doc_parse2(const char *s);
void doc_free_v2(Doc *d);
