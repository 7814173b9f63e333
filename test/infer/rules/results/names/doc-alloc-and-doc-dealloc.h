// DOC_ALLOC and DOC_DEALLOC
#pragma once

typedef struct Doc Doc;

Doc *DOC_ALLOC(const char *s);
void DOC_DEALLOC(Doc *d);
