#include <stddef.h>
typedef struct doc doc;
typedef struct item item;
typedef struct list list;
doc *doc_new(void);
void doc_free(doc *d);
item *item_new(void);
void item_free(item *i);

/** Joins them. other is emptied and deleted. */
void doc_join(doc *d, doc *other);
/** `b` must not be used afterwards. */
void doc_blend(doc *a, doc *b);
/** After this call, src is invalid. */
void doc_drain(doc *d, doc *src);
/** The document becomes responsible for the item. */
void doc_mind(doc *d, item *i);
/** The item now belongs to the document. */
void doc_host(doc *d, item *i);
/** Do not free the item yourself. */
void doc_show(doc *d, item *i);
/** Prints the item and frees it. */
void doc_print(doc *d, item *i);
/** Writes the file and deallocates the handle. */
int doc_save(doc *d, const char *path);
doc *doc_grow(doc *d, size_t extra);
list *doc_into_list(doc *d);

/** Fails if the item is freed. */
int doc_probe(doc *d, item *i);
/** Frees the document cache. */
void doc_flush(doc *d, int level);
/** Releases the document. Another thread may then lock it. */
void doc_yield(doc *d);
/** Other views of the same item must not be used again. */
void doc_hide(doc *d, item *i);
doc *doc_expand(doc *d, int factor);
