// A comment about stored data
#pragma once

typedef struct Doc Doc;

Doc *doc_create(const char *path);

/** Removes the document from disk. */
void doc_destroy(Doc *d);
