// doc_acquire and doc_release
#pragma once

typedef struct Doc Doc;

Doc *doc_acquire(const char *s);
void doc_release(Doc *d);
