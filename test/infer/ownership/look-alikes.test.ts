// Declarations that resemble a convention without following it.
import { describe, expect, test } from "vitest";
import { A, AB, infer, said, verdicts } from "./support.js";

const FREE = "void lib_free(void *p); int lib_level(void);\n";

describe("results", () => {
  verdicts([
    ["a verb that only names a module", `${AB}A *render_get_a(B *b);`, { render_get_a: "borrowed" }],
    [
      "a verb that is a word of an argument's type",
      "typedef struct OpenOptions OpenOptions; Doc *DocOpen(const char *p, const char *m, OpenOptions *o); void DocClose(Doc *d);",
      { DocOpen: "DocClose" },
    ],
    [
      "what unref returns",
      `A *a_new(void); A *a_ref(A *a);${said("The caller must free each reference.", "A *a_unref(A *a);")}`,
      { a_unref: "borrowed", a_ref: "a_unref" },
    ],
    [
      "a counted child made in its parent",
      "Node *node_new(Node *parent); Node *node_first_child(Node *n); void node_retain(Node *n); void node_release(Node *n);",
      { node_new: "unknown" },
    ],
    ["an object placed in the caller's memory", `${A}A *a_init(void *memory, size_t size);`, { a_init: "borrowed" }],
    [
      "an init that allocates for NULL",
      "A *a_init(A *a); A *a_connect(A *a, int port); void a_close(A *a);",
      { a_init: "a_close", "a_init.a": "consumed", a_connect: "borrowed" },
    ],
    [
      "an element that is added to its list",
      "void node_free(Node *n); Node *a_add(A *a, int n); Node *a_find(A *a, int n);",
      { a_add: "borrowed", a_find: "borrowed" },
    ],
    [
      "a search that gives an iterator",
      "typedef struct Iter Iter; Iter *a_begin(A *a); Iter *a_find(A *a, int key); void iter_free(Iter *i);",
      { a_find: "iter_free" },
    ],
    [
      "an element named like its type",
      "typedef struct x_key x_key; typedef struct x_key_list x_key_list; x_key *x_key_new(void); void x_key_free(x_key *k); x_key *x_key_list_key(x_key_list *l, int i);",
      { x_key_list_key: "unknown" },
    ],
    ["a standard stream", `${A}A *a_stdin(void);`, { a_stdin: "borrowed" }],
    ["a value computed from two others", `${A}A *a_blend(const A *x, const A *y);`, { a_blend: "a_free" }],
    [
      "a constructor with a context",
      "typedef struct x_source x_source; x_source *x_source_new(void); void x_source_free(x_source *s); int x_run(B *b); int x_stop(B *b); x_source *x_source_file(B *b, const char *path);",
      { x_source_file: "x_source_free" },
    ],
    [
      "an error that is returned",
      `typedef struct Error Error; Error *error_new(void); void error_free(Error *e); Error *a_flush(A *a); Error *a_get_error(A *a);`,
      { a_flush: "error_free", a_get_error: "borrowed" },
    ],
    [
      "a comment about a constructor's argument",
      `void a_free(A *a);${said("The copy is managed by the object.", "A *a_new(const char *s);")}`,
      { a_new: "a_free" },
    ],
    [
      "a variant that refers to another comment",
      `${AB}${said("The caller must free the result.", "A *b_get_a(B *b);")}${said("\\see b_get_a", "A *b_get_a_r(Doc *d, B *b);")}`,
      { b_get_a_r: "a_free" },
    ],
  ]);
});

describe("memory", () => {
  verdicts([
    ["space in another object", "unsigned char *a_new_side_data(A *a, size_t size);", { a_new_side_data: "borrowed" }],
    [
      "an allocator whose own free cannot be called",
      `${FREE}void *lib_slab_alloc(size_t n); void lib_slab_free(void *p, int kind);`,
      { lib_slab_alloc: "unknown" },
    ],
    [
      "the string free among several",
      "void x_free_data(void *p); void x_free_string(void *p); char *x_escape(const char *s);",
      { x_escape: "x_free_string" },
    ],
    [
      "a typedef with its own free",
      `${FREE}typedef char *rope; rope rope_empty(void); void rope_free(rope r); char *lib_strdup(const char *s);`,
      { rope_empty: "rope_free", lib_strdup: "lib_free" },
    ],
    [
      "a string with a reentrant twin",
      `${FREE}char *a_to_text(A *a); char *a_to_text_r(A *a);`,
      { a_to_text: "borrowed", a_to_text_r: "lib_free" },
    ],
    [
      "a buffer seen as a string",
      `${FREE}typedef struct Buffer Buffer; const char *a_name(A *a); void *lib_malloc(size_t n); char *buffer_as_string(Buffer *b);`,
      { buffer_as_string: "unknown" },
    ],
    ["the stored last error", `${FREE}int a_last_error(A *a, char **errmsg);`, { "a_last_error.errmsg": "unknown" }],
    [
      "user data",
      FREE + said("The caller must free it.", "void *a_get_user_data(A *a);"),
      { a_get_user_data: "borrowed" },
    ],
    [
      "one free for every type",
      `${FREE}A *lib_init(void); int lib_clear(A *a);`,
      { lib_init: "lib_free", "lib_clear.a": "borrowed" },
    ],
  ]);
});

describe("releasers", () => {
  verdicts([
    [
      "the context that made it",
      "A *a_create_r(B *ctx); A *a_create(void); void a_destroy(A *a); void a_destroy_r(B *ctx, A *a);",
      { a_create_r: "a_destroy_r", a_create: "a_destroy" },
    ],
    [
      "free undoes alloc, and close undoes open",
      "A *a_alloc(void); A *a_open(void); void a_free(A *a); int a_close(A *a);",
      { a_alloc: "a_free", a_open: "a_close" },
    ],
    [
      "a destroy that can fail, beside close",
      "A *a_new(void); int a_close(A *a); int a_destroy(A *a);",
      { a_new: "a_close" },
    ],
    [
      "a destroy that says it frees",
      `A *a_open(void); int a_close(A *a);${said("Closes it and frees its memory.", "int a_destroy(A *a);")}`,
      { a_open: "a_destroy", "a_close.a": "borrowed" },
    ],
    [
      "new and delete, beside init and free",
      "typedef struct { char *p; } S; S *s_new(void); void s_delete(S *s); void s_init(S *s); void s_free(S *s);",
      { s_new: "s_delete" },
    ],
    ["start and stop", "A *a_start(int port); void a_stop(A *a);", { a_start: "a_stop" }],
    [
      "stop beside free",
      `${A}void a_stop(A *a); void a_quit(A *a);`,
      { "a_stop.a": "borrowed", "a_quit.a": "borrowed" },
    ],
    [
      "the end of something else",
      "A *a_connect(void); void a_finish(A *a); int a_copy_end(A *a); int file_close(A *a, int fd);",
      { "a_copy_end.a": "borrowed", "file_close.a": "borrowed" },
    ],
    ["an array's releaser", "A *a_new(void); A **b_list(B *b); void a_list_free(A **list);", { a_new: "unknown" }],
    [
      "one struct under many names",
      "typedef A X; typedef A Y; typedef A Z; A *a_new(void); X *x_new(void); void x_free(X *x); void y_free(Y *y); void z_free(Z *z);",
      { a_new: "unknown", x_new: "x_free" },
    ],
  ]);

  test.each([
    ["a list that the library allocates", "typedef struct S { struct S *next; } S; int use(S *s); void s_free(S *s);"],
    ["a struct with no pointer in it", "typedef struct { char name[8]; } S; int use(S *s); void s_free(S *s);"],
    ["a struct that is only read", "typedef struct { char *p; } S; int use(const S *s); void s_free(S *s);"],
    [
      "a struct that is handed out",
      "typedef struct { char *p; } S; int next(const S **s); int use(S *s); void s_free(S *s);",
    ],
    [
      "a function that is given free",
      `typedef struct { void *p; } S;${said("Supply malloc and free functions.", "void init_hooks(S *s);")}`,
    ],
  ])("nothing clears %s", (_title, header) => {
    expect(infer(header).type("S").clear).toBeUndefined();
  });
});

describe("parameters", () => {
  verdicts([
    [
      "lists of constant strings",
      "int keep(A *a, const char **azKeep); int only(A *a, const char **filter);",
      { "keep.azKeep": "none", "only.filter": "none" },
    ],
    [
      "a type that comes in arrays",
      `${A}A **b_list(B *b); int b_send(B *b, A **ctrl); int b_make(B *b, A **out);`,
      { "b_send.ctrl": "none" },
    ],
    [
      "an array with its room in front",
      "void a_free(A *a); int b_get(B *b, unsigned *nr, A **items);",
      { "b_get.items": "none" },
    ],
    [
      "the head of a list",
      "typedef struct L { struct L *next; } L; int l_add(L **head, int n); void l_free(L *l);",
      { "l_add.head": "none" },
    ],
    [
      "operands",
      `${A}void a_add(A *w, A *u, A *v); void a_append(A *dest, A *src);`,
      { "a_add.u": "borrowed", "a_append.src": "borrowed" },
    ],
    [
      "a length beside what is freed",
      `${AB + FREE}void *a_free_to_data(A *a, size_t *size);`,
      { "a_free_to_data.a": "consumed", a_free_to_data: "lib_free" },
    ],
    [
      "an uncounted reference",
      AB + said("The reference count will not be incremented.", "int a_store(A *a, B *b);"),
      { "a_store.b": "consumed" },
    ],
    ["taking a reference", `${A}${said("Takes ownership of a.", "A *a_ref(A *a);")}`, { "a_ref.a": "borrowed" }],
    [
      "a constructor that frees its argument",
      AB + said("The conf object is freed by this function.", "A *a_open(B *conf);"),
      { "a_open.conf": "consumed" },
    ],
    [
      "a transfer that depends on a flag",
      AB + said("If copy is false, it takes ownership of b.", "int a_use(A *a, B *b, int copy);"),
      { "a_use.b": "unknown" },
    ],
  ]);
});
