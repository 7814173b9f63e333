// Remove is never one
#pragma once

typedef struct Doc Doc;

Doc *doc_create(const char *path);
void doc_remove(Doc *d);
