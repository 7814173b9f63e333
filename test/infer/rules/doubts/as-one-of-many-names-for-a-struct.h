// As one of many names for a struct
#pragma once

typedef struct Doc Doc;

typedef struct rec *Dict, *Page, *Image, *Font, *Note, *Link;
Dict dict_new(void);
void dict_free(Dict d);
Doc *doc_new(void);
void doc_free(Doc *d);
void page_draw(Page p, Image i, Font f, Note n, Link l);
Image doc_load_image(Doc *d, const char *path);
