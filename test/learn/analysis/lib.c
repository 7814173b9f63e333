#include "lib.h"
#ifdef _WIN32
#define API __declspec(dllexport)
#else
#define API
#endif
#ifdef _MSC_VER
int _fltused;
#endif
#define APART __attribute__((noinline)) static
#define NULL ((void *)0)
void *malloc(size_t), *calloc(size_t, size_t), *realloc(void *, size_t), free(void *);
void *memcpy(void *, const void *, size_t), *memset(void *, int, size_t);
size_t strlen(const char *);
__attribute__((noreturn)) void longjmp(void *, int);
__attribute__((returns_twice)) int setjmp(void *);

struct item { int value; char *name; item *next; };
struct shared { char *data; int count; };
struct view { int position, owns; box *parent; item *shown; };
struct table { item *(*make)(box *); void (*use)(box *, item *); };
struct box {
  int count;
  item inner, *first, *watched, *left, *right, **items;
  shared *counted, *given;
  char *label;
  hidden *secret;
  const struct table *table;
  void (*visit)(item *, void *);
  void *data;
};

APART char *copy_text(const char *text) {
  size_t size = strlen(text) + 1;
  char *copy = malloc(size);
  return copy ? memcpy(copy, text, size) : NULL;
}

API item *item_peek(int value) {
  item *it = calloc(1, sizeof *it);
  if (!it) return NULL;
  it->value = value;
  it->name = copy_text("item");
  if (it->name) return it;
  free(it);
  return NULL;
}
API void item_show(item *it) { if (it) { free(it->name); free(it); } }
API shared *shared_peek(void) { shared *s = malloc(sizeof *s); s->count = 1; s->data = copy_text("data"); return s; }
API void shared_show(shared *s) {
  if (s && __atomic_sub_fetch(&s->count, 1, __ATOMIC_ACQ_REL) == 0) { free(s->data); free(s); }
}
APART shared *hold(shared *s) { __atomic_add_fetch(&s->count, 1, __ATOMIC_RELAXED); return s; }
API box *box_peek(void) { return calloc(1, sizeof(box)); }
API void box_show(box *b) {
  for (item *it = b->first, *next; it; it = next) { next = it->next; item_show(it); }
  for (int i = 0; i < b->count; i++) item_show(b->items[i]);
  item_show(b->left);
  item_show(b->right);
  shared_show(b->counted);
  shared_show(b->given);
  free(b->items);
  free(b->label);
  free(b);
}
API view *view_peek(box *parent) { view *v = malloc(sizeof *v); v->position = v->owns = 0; v->parent = parent; return v; }
API void view_show(view *v) { if (v->owns) item_show(v->shown); free(v); }
API void view_own(view *v, item *it) { v->shown = it; }
API item *view_lend(view *v) { v->owns = 0; return v->shown; }

struct hidden { int value; struct { int count; } *part; };
API void hidden_show(hidden *h) { if (--h->part->count == 0) { free(h->part); free(h); } }
API hidden *peek_hidden(box *b) { b->secret->part->count++; return b->secret; }
API void take_hidden(box *b, hidden *h) { h->part->count++; b->secret = h; }

API char *name_of(const item *it) { return copy_text(it->name); }
struct buffer { char *text; size_t length; };
APART void put(struct buffer *to, const char *text) {
  size_t length = strlen(text);
  to->text = realloc(to->text, to->length + length + 1);
  memcpy(to->text + to->length, text, length + 1);
  to->length += length;
}
API char *joined(const char *const *words, int count) {
  struct buffer all = { NULL, 0 };
  for (int i = 0; i < count; i++) { put(&all, words[i]); put(&all, ","); }
  return all.text;
}
APART void *allocate(size_t size) { return malloc(size); }
static void *(*volatile hook)(size_t) = allocate;
API void set_hook(void *(*allocate)(size_t)) { hook = allocate; }
API char *hooked(void) { return hook(8); }
API int find_item(int value, item **found) { *found = NULL; if (value < 0) return -2; *found = item_peek(value); return 0; }
API item *listed(box *b) { item *it = item_peek(1); it->next = b->first; b->first = it; return it; }
API item *new_static(void) { static item only; return &only; }
API char *new_cached(void) { static char *text; if (!text) text = copy_text("cached"); return text; }
API item *new_inner(box *b) { return &b->inner; }
API item *new_first(box *b) { return b->first; }
API char *new_label(box *b) { if (!b->label) b->label = copy_text("label"); return b->label; }
API item *new_same(item *it) { it->value = 3; return it; }
API item *unlinked(box *b) { item *it = b->first; if (it) b->first = it->next; return it; }
API item *either(box *b, int which) { return which ? b->first : item_peek(0); }
APART item *perhaps_copy(item *it, int copies) { return copies ? item_peek(it->value) : it; }
API item *copied(item *it) { return perhaps_copy(it, 1); }
API item *uncopied(item *it) { return perhaps_copy(it, 0); }
API shared *peek_shared(box *b) { return b->counted ? hold(b->counted) : NULL; }
API shared *ref_shared(box *b) { return b->counted; }
API item *virtual_item(box *b) { return b->table->make(b); }

API void look(box *b, item *it) { b->count += it->value; item_show(it); }
API void glance(box *b, item *it) { it->next = b->first; b->first = it; }
API int append(box *b, item *it) {
  item **items = realloc(b->items, (b->count + 1) * sizeof *items);
  if (!items) return -1;
  b->items = items;
  items[b->count++] = it;
  return 0;
}
API void pair(box *b, item *first, item *second) { b->left = first; b->right = second; }
API void far(int a, double b, int c, int d, int e, int f, int g, int h, int i, box *to, item *it) { to->left = it; }
API wide after_struct(span s, wide w, box *b, item *it) { b->right = it; return w; }
APART int is_in(const item *list, const item *it) { return list && (list == it || is_in(list->next, it) + is_in((item *)list->name, it) > 1); }
API void after_search(box *b, item *it) { if (!is_in(b->first, it)) b->left = it; }
API void adopt(box *b, item *it) { b->watched = it; }
API void take(box *b, const item *it) { b->left = item_peek(it->value); }
API void look_shared(box *b, shared *s) { b->given = s; }
API void take_shared(box *b, shared *s) { shared *old = b->counted; b->counted = hold(s); shared_show(old); }
APART void drop(shared *s) { shared_show(s); }
API void visit_shared(shared *s) { hold(s); s->data[0] = 0; drop(s); }
API void by_kind(box *b, int kind, item *it) {
  switch (kind) {
    case 0: b->count = it->value; break;
    case 1: b->count = it->value * 3; b->label = NULL; break;
    case 2: b->inner.value = 7; break;
    case 3: b->right = it; break;
    case 4: b->count--; b->watched = NULL; break;
    case 5: b->inner.name = NULL; break;
  }
}
API void dispatch(box *b, item *it) { b->table->use(b, it); }
const char *volatile last;
API void remember(const char *text) { last = text; }
API void label(box *b, char *text) { free(b->label); b->label = text; }
API void replace(item **slot) { item_show(*slot); *slot = item_peek(2); }
API void each(box *b, void (*visit)(item *, void *), void *data) { for (item *it = b->first; it; it = it->next) visit(it, data); }
API void later(box *b, void (*visit)(item *, void *), void *data) { b->visit = visit; b->data = data; }

API void get_one(const box *b, int *out) { *out = b->count; }
API void get_many(const box *b, int *out) { for (int i = 0; i < b->count; i++) out[i] = b->items[i]->value; }
API void get_sum(const box *b, int *total) { *total += b->count; }
API void get_bytes(char *out, size_t size) { memset(out, 'x', size); }
API int maybe(const item *it, int *out) { if (!it) return -1; if (out) *out = it->value; return 0; }
API int tested_late(const item *it) { last = it->name; return it ? 1 : 0; }
APART int refuse(void) { last = "refused"; return -7; }
API int compare(int a, int b) { if (a == 1000) return refuse(); if (a == b) { last = "same"; return 0; } return 3; }
API int count_of(const box *b) { return b->count; }
static long long top[64];
API void fail(void) { longjmp(top, 1); }
API void check(int value) { if (value < 0) fail(); }
API int protect(int value) { if (setjmp(top)) return 1; check(value); return 0; }
