// doc_connect and doc_disconnect
#pragma once

typedef struct Doc Doc;

Doc *doc_connect(const char *s);
void doc_disconnect(Doc *d);
