import { trackedLibrary } from "./tracked.js";

const HEADER = `
typedef struct lib_pool lib_pool;
typedef struct lib_item lib_item;
typedef struct lib_box lib_box;
typedef struct lib_label lib_label;

lib_pool *lib_pool_new(void);
void lib_pool_free(lib_pool *pool);
int lib_pool_count(const lib_pool *pool);
/** Returns the pool's label, which is owned by the pool. */
lib_label *lib_pool_get_label(lib_pool *pool);
int lib_label_number(const lib_label *label);
void lib_pool_visit(lib_pool *pool, void (*visit)(void *user_data), void *user_data);
int lib_pool_slow(lib_pool *pool, int milliseconds);

/** Returns NULL and sets errno for a negative value. */
lib_item *lib_item_new(lib_pool *pool, int value);
lib_item *lib_item_copy(const lib_item *item);
void lib_item_free(lib_item *item);
int lib_item_value(const lib_item *item);

lib_box *lib_box_new(void);
void lib_box_free(lib_box *box);
/** Takes ownership of item, which is freed with the box. */
void lib_box_add(lib_box *box, lib_item *item);
int lib_box_sum(const lib_box *box);
/** Frees the box and returns what it added up to. */
int lib_box_finish(lib_box *box);
`;

const SOURCE = `
#include <errno.h>
#include <unistd.h>
struct lib_label { lib_pool *pool; };
struct lib_pool { int items; lib_label label; };
struct lib_item { lib_pool *pool; int value; lib_item *next; };
struct lib_box { lib_item *first; };
lib_pool *lib_pool_new(void) { lib_pool *p = tracked_alloc(sizeof *p); p->label.pool = p; return p; }
void lib_pool_free(lib_pool *p) { if (p->items) fault_count++; tracked_free(p); }
int lib_pool_count(const lib_pool *p) { touch(p); return p->items; }
lib_label *lib_pool_get_label(lib_pool *p) { touch(p); return &p->label; }
int lib_label_number(const lib_label *l) { touch(l->pool); return 7; }
void lib_pool_visit(lib_pool *p, void (*visit)(void *), void *data) { visit(data); touch(p); }
int lib_pool_slow(lib_pool *p, int ms) { usleep(ms * 1000); touch(p); return ms; }
lib_item *lib_item_new(lib_pool *p, int value) {
  touch(p);
  if (value < 0) { errno = EDOM; return NULL; }
  lib_item *i = tracked_alloc(sizeof *i);
  i->pool = p; i->value = value; p->items++;
  return i;
}
lib_item *lib_item_copy(const lib_item *i) { touch(i); return lib_item_new(i->pool, i->value); }
void lib_item_free(lib_item *i) { touch(i->pool); i->pool->items--; tracked_free(i); }
int lib_item_value(const lib_item *i) { touch(i); touch(i->pool); return i->value; }
lib_box *lib_box_new(void) { return tracked_alloc(sizeof(lib_box)); }
void lib_box_free(lib_box *b) { for (lib_item *i = b->first; i; i = i->next) lib_item_free(i); tracked_free(b); }
void lib_box_add(lib_box *b, lib_item *i) { touch(b); touch(i); i->next = b->first; b->first = i; }
int lib_box_sum(const lib_box *b) { touch(b); int n = 0; for (lib_item *i = b->first; i; i = i->next) n += lib_item_value(i); return n; }
int lib_box_finish(lib_box *b) { int n = lib_box_sum(b); lib_box_free(b); return n; }
`;

/** Pools, items that need their pool, boxes that adopt items, and a label that a pool lends. */
export function poolLibrary(options = {}) {
  return trackedLibrary(HEADER, SOURCE, { async: "lib_pool_slow", strict: true, ...options });
}
