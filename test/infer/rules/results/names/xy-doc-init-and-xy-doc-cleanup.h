// xy_doc_init and xy_doc_cleanup
#pragma once

typedef struct Doc Doc;

Doc *xy_doc_init(const char *s);
void xy_doc_cleanup(Doc *d);
