// Xy_Load_Doc and Xy_Done_Doc
#pragma once

typedef struct Doc Doc;

Doc *Xy_Load_Doc(const char *s);
void Xy_Done_Doc(Doc *d);
