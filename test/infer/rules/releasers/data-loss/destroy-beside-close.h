// Destroy beside close
#pragma once

typedef struct Doc Doc;

Doc *doc_open(const char *path);
int doc_close(Doc *d);
int doc_destroy(Doc *d);
