// xy_make_doc and xy_dispose_doc
#pragma once

typedef struct Doc Doc;

Doc *xy_make_doc(const char *s);
void xy_dispose_doc(Doc *d);
