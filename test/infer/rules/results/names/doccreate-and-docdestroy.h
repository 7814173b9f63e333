// DocCreate and DocDestroy
#pragma once

typedef struct Doc Doc;

Doc *DocCreate(const char *s);
void DocDestroy(Doc *d);
