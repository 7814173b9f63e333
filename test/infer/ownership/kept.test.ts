// Results that look new and are not the caller's to release, each beside one that is.
import { describe } from "vitest";
import { AB, verdicts } from "./support.js";

const POOL = "typedef struct x_pool x_pool; x_pool *x_pool_new(void); void x_pool_destroy(x_pool *pool);\n";
const FREE = "void x_free(void *p);\n";
const CONST = Array.from({ length: 8 }, (_, n) => `const char *x_label${n}(int code);`).join("\n");

describe("made inside another object", () => {
  verdicts([
    [
      "by its container, where another maker needs none",
      `typedef struct x_table x_table; typedef struct x_column x_column; x_column *x_new_column(void); void x_free_column(x_column *c);
       void x_table_add_column(x_table *t, x_column *c); x_column *x_table_new_column(x_table *t);`,
      { x_table_new_column: "unknown", x_new_column: "x_free_column" },
    ],
    [
      "the same, with no prefix",
      `${AB}void a_add_b(A *a, B *b); B *a_new_b(A *a); Doc *doc_new(void); void doc_free(Doc *d); Doc *a_new_doc(A *a);`,
      { a_new_b: "unknown", a_new_doc: "doc_free" },
    ],
    [
      "at a position",
      `${AB}void a_add_b(A *a, B *b); B *b_create_in(A *a, int pos); B *b_create_for(A *a, int size);`,
      { b_create_in: "unknown", b_create_for: "b_free" },
    ],
    [
      "under a parent, and written to a parameter",
      "void node_free(Node *n); Node *node_first_child(Node *n); int node_new(Node *parent, Node **out); int node_parse(const char *text, Node **out);",
      { "node_new.out": "unknown", "node_parse.out": "node_free" },
    ],
    [
      "as one of many names for a struct",
      `typedef struct rec *Dict, *Page, *Image, *Font, *Note, *Link;
       Dict dict_new(void); void dict_free(Dict d); Doc *doc_new(void); void doc_free(Doc *d);
       void page_draw(Page p, Image i, Font f, Note n, Link l); Image doc_load_image(Doc *d, const char *path);`,
      { doc_load_image: "unknown", dict_new: "dict_free" },
    ],
  ]);
});

describe("kept by the library", () => {
  verdicts([
    [
      "memory from a pool",
      `${POOL}/** Returns newly allocated memory. */ void *x_palloc(x_pool *pool, size_t size);
       void x_pool_free(x_pool *pool, void *from); char *x_pool_strdup(x_pool *pool, const char *s);`,
      { x_palloc: "borrowed", x_pool_strdup: "borrowed" },
    ],
    [
      "an object from a pool, unless it has a firm releaser",
      `${POOL}A *a_make(x_pool *pool); void a_clear(A *a); B *b_open(x_pool *pool); int b_close(B *b);
       Doc *doc_create(x_pool *pool); int doc_done(Doc *d);`,
      { a_make: "borrowed", b_open: "b_close", doc_create: "unknown" },
    ],
    [
      "one that is looked up, unless its releaser frees",
      "A *x_get_a(int index); void x_release_a(A *a); B *x_get_b(int index); void x_free_b(B *b);",
      { x_get_a: "unknown", x_get_b: "x_free_b" },
    ],
    [
      "the head of its list",
      "A *a_init(const char *name); void a_destroy(A *a); A *a_queue_head(void);",
      { a_queue_head: "unknown" },
    ],
    [
      "a cached one",
      `${AB}A *a_load_cached(const char *path); A *a_load(const char *path);`,
      { a_load_cached: "unknown", a_load: "a_free" },
    ],
    [
      "a static one, by the comment",
      `${AB}/** @return A pointer to one of two static variables */ A *a_make(const char *text);`,
      { a_make: "borrowed" },
    ],
    [
      "the name of a code",
      `${FREE}char *x_format_to_string(int format); char *x_format_size(size_t size); char *x_key_name(int key);`,
      { x_format_to_string: "unknown", x_format_size: "x_free", x_key_name: "unknown" },
    ],
    [
      "another library's type, from nothing",
      "Info *a_interface_info(void); Info *a_info_from(const char *text);",
      { a_interface_info: "unknown", a_info_from: "y_info_unref" },
      { neighbour: "typedef struct Info Info; void y_info_unref(Info *info);" },
    ],
  ]);
});

describe("held by an argument", () => {
  verdicts([
    [
      "a type's only source, where copies need the releaser",
      "B *a_get_b(A *a); B *b_clone(B *b); void b_delete(B *b); Doc *a_get_doc(A *a); void doc_delete(Doc *d);",
      { a_get_b: "borrowed", a_get_doc: "doc_delete" },
    ],
    [
      "an item of a list",
      "typedef struct BList BList; B *b_list_item(BList *list, int at); void b_delete(B *b);",
      { b_list_item: "unknown" },
    ],
    [
      "what a getter writes, where it cannot fail or has a setter",
      `void a_get_b(const A *a, B **b); void b_destroy(B *b); int doc_init(Doc **doc); void doc_free(Doc *doc);
       int a_get_doc(A *a, int at, Doc **dest); int a_set_doc(A *a, const char *text);`,
      { "a_get_b.b": "unknown", "a_get_doc.dest": "unknown" },
    ],
    [
      "a query of a container",
      `${AB}void a_add_b(A *a, B *b); B *a_query_nearest(A *a, int x); B *doc_query(Doc *d, int x);`,
      { a_query_nearest: "unknown", doc_query: "b_free" },
    ],
    [
      "one found by its id",
      `${AB}B *b_by_id(A *a, int id); B *b_from_id(A *a, int id);`,
      { b_by_id: "unknown", b_from_id: "b_free" },
    ],
    [
      "a counted node that is written out",
      `int node_new(Node **node); void node_ref(Node *n); void node_unref(Node *n); int a_resolve(A *a, const char *path, Node **node);`,
      { "a_resolve.node": "unknown", "node_new.node": "node_unref" },
    ],
    [
      "one in a queue that the caller allocates",
      `typedef struct Block { struct Block *next; } Block; typedef struct Queue { Block stop; } Queue;
       Block *block_new(int size); void block_free(Block *b); Block *peekq(Queue *q);`,
      { peekq: "borrowed" },
    ],
    ["one in an untyped object", `${AB}A *a_of(void *obj);`, { a_of: "unknown" }],
  ]);
});

describe("an argument, or a part of one", () => {
  verdicts([
    [
      "one that is filled in",
      `${AB}A *a_open_for_writing(const char *path, A *info); A *a_copy(A *dest, const A *src); A *a_dup(A *a);
       A *a_realloc_data(A *a, size_t size); A *a_file_make(A *a, int fd); B *b_create(B *b);`,
      {
        a_open_for_writing: "unknown",
        a_copy: "unknown",
        a_dup: "a_free",
        a_realloc_data: "unknown",
        a_file_make: "borrowed",
        b_create: "unknown",
      },
    ],
    [
      "a buffer that is given last",
      "short *x_to_wide(const char *text, short *wide); short *x_wide_of(const char *text); void x_wide_free(short *wide);",
      { x_to_wide: "borrowed", x_wide_of: "x_wide_free" },
    ],
    [
      "text that is cut up in place",
      `${FREE}void x_split(char *line, char **out_key); void x_split_const(const char *line, char **out_key);`,
      { "x_split.out_key": "unknown", "x_split_const.out_key": "x_free" },
    ],
    [
      "an object that a constructor takes by address",
      `${AB}A *a_new_on(B **b); A *a_new_both(B **out_b);`,
      { "a_new_on.b": "unknown", "a_new_both.out_b": "b_free" },
    ],
    [
      "arrays and in-out text are no outputs",
      `${AB}${CONST}size_t a_escape(A *a, char **text); int x_image_from_data(char **data, int *width);
       void x_rows_copy(unsigned char **out_rows, int width);`,
      { "a_escape.text": "none", "x_image_from_data.data": "none", "x_rows_copy.out_rows": "none" },
    ],
  ]);
});
