// Docopen and docclose
#pragma once

typedef struct Doc Doc;

Doc *docopen(const char *s);
void docclose(Doc *d);
