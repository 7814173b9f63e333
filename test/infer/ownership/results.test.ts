import { describe, expect, test } from "vitest";
import { A, AB, infer, said, verdicts } from "./support.js";

const FREE = "void lib_free(void *p); int lib_level(void);\n";

test("a header with no comments and undeclared types gives all three pairs", () => {
  const { slot } = infer(`
    HostHandle* lookupHostByName(const char* hostName);
    void freeHostHandle(HostHandle* host);
    ConnectionHandle* connectToHost(HostHandle* host);
    void closeConnection(ConnectionHandle* connection);
    char* retrieveWebPage(ConnectionHandle* connection, const char* page);
    void freeWebPage(char* page);`);
  expect(slot("lookupHostByName").release.name).toBe("freeHostHandle");
  expect(slot("connectToHost").release.name).toBe("closeConnection");
  expect(slot("retrieveWebPage").release.name).toBe("freeWebPage");
  expect(slot("lookupHostByName").nullable).toBeUndefined();
  expect(slot("connectToHost.host").ownership).toBe("borrowed");
  expect(slot("retrieveWebPage.connection").ownership).toBe("borrowed");
});

describe("attributes and annotations", () => {
  verdicts([
    [
      "malloc with a deallocator",
      "void zap(A *a); A *get(B *b) __attribute__((malloc(zap)));",
      { get: "zap", "zap.a": "consumed" },
    ],
    [
      "malloc with libc's free",
      "#include <stdlib.h>\nchar *get(B *b) __attribute__((malloc(free, 1)));",
      { get: "free" },
    ],
    ["bare malloc takes the library's free", `${FREE}char *get(B *b) __attribute__((malloc));`, { get: "lib_free" }],
    ["bare malloc with no such free", "char *get(int n) __attribute__((malloc));", { get: "free" }],
    ["an arena's malloc", `${A}void *a_alloc(A *a, size_t n) __attribute__((malloc));`, { a_alloc: "borrowed" }],
    [
      "ownership_returns and ownership_takes",
      "A *get(B *b) __attribute__((ownership_returns(a))); void zap(A *a) __attribute__((ownership_takes(a, 1)));",
      { get: "zap", "zap.a": "consumed" },
    ],
    ["a pure function", `${FREE}char *to_text(const A *a) __attribute__((pure));`, { to_text: "borrowed" }],
    [
      "transfer full beats the name",
      AB + said("Returns: (transfer full): it", "A *b_get_a(B *b);"),
      { b_get_a: "a_free" },
    ],
    [
      "transfer none beats the name",
      AB + said("Returns: (transfer none): it", "A *b_create_a(B *b);"),
      { b_create_a: "borrowed" },
    ],
    [
      "a cleanup macro",
      `#define DEFINE_CLEANUP(T, f) static inline void T##_auto(T **p) { if (*p) f(*p); }
       A *a_new(void); void a_zap(A *a);
       DEFINE_CLEANUP(A, a_zap)`,
      { a_new: "a_zap" },
    ],
  ]);
});

describe("comments", () => {
  verdicts(
    [
      ["The result must be freed with a_free().", "a_free"],
      ["@return an object that the caller must release", "a_free"],
      ["The caller owns the result.", "a_free"],
      ["Call `a_free` when done.", "a_free"],
      ["Returns a new reference.", "a_free"],
      ["Do not forget to free the result.", "a_free"],
      ["It is owned by the cache and should be released with a_free.", "a_free"],
      ["The result must not be freed.", "borrowed"],
      ["Don't free it.", "borrowed"],
      ["You do not need to call a_free on it.", "borrowed"],
      ["The result is owned by b.", "borrowed"],
      ["The caller does not own the result.", "borrowed"],
      ["Returns a borrowed reference.", "borrowed"],
      ["Valid until the next call.", "borrowed"],
      ["The argument must be freed with b_free.", "unknown"],
      ["Feel free to call this at any time.", "unknown"],
      ["The caller must free it. It must not be freed in a callback.", "unknown"],
    ].map(([comment, want]) => [comment, AB + said(comment, "A *b_thing(B *b);"), { b_thing: want }]),
  );
  verdicts([
    ["libc's free by name", FREE + said("Release the result with free().", "char *name(A *a);"), { name: "free" }],
    ["a releaser that the headers lack", said("Free it with other_free().", "char *name(A *a);"), { name: "unknown" }],
    [
      "a releaser with any name",
      `${said("Must be released with give_back().", "A *lend(B *b);")}void give_back(A *a);`,
      { lend: "give_back", "give_back.a": "consumed" },
    ],
    [
      "a ban that is about timing",
      AB + said("Do not free b until the result is gone.", "A *a_create(B *b);"),
      { a_create: "a_free" },
    ],
    [
      "each parameter has its own",
      AB + said("@param x must be freed\n@param y owned by b", "int b_pair(B *b, A **x, A **y);"),
      { "b_pair.x": "a_free", "b_pair.y": "borrowed" },
    ],
    [
      "a comment above several functions",
      `${FREE}\n/* The string from one() must not be freed.\n\nThe string from two() must be freed with lib_free(). */\nchar *one(A *a);\nchar *two(A *a);`,
      { one: "borrowed", two: "lib_free" },
    ],
    [
      "the releaser's comment",
      `A *a_new(void); A *b_info(B *b);${said("Frees what is returned by b_info().", "void a_free(A *a);")}`,
      { b_info: "a_free" },
    ],
  ]);
});

describe("names", () => {
  verdicts(
    [
      ["doc_new", "doc_free"],
      ["DocCreate", "DocDestroy"],
      ["createDoc", "destroyDoc"],
      ["newDoc", "deleteDoc"],
      ["docopen", "docclose"],
      ["XYopen", "XYclose"],
      ["DOC_ALLOC", "DOC_DEALLOC"],
      ["xy_make_doc", "xy_dispose_doc"],
      ["xy_doc_init", "xy_doc_cleanup"],
      ["Xy_Load_Doc", "Xy_Done_Doc"],
      ["doc_begin", "doc_end"],
      ["doc_connect", "doc_disconnect"],
      ["doc_acquire", "doc_release"],
      ["doc_parse2", "doc_free_v2"],
    ].map(([make, end]) => [
      `${make} and ${end}`,
      `Doc *${make}(const char *s); void ${end}(Doc *d);`,
      { [make]: end, [`${end}.d`]: "consumed" },
    ]),
  );
  verdicts([
    [
      "getters lend",
      `${AB}A *b_get_a(B *b); A *b_peek(B *b); A *b_get_open_a(B *b);`,
      { b_get_a: "borrowed", b_peek: "borrowed", b_get_open_a: "borrowed" },
    ],
    ["get0 and get1", `${AB}A *B_get0_a(B *b); A *B_get1_a(B *b);`, { B_get0_a: "borrowed", B_get1_a: "a_free" }],
    [
      "copies and detached parts",
      `${A}A *a_dup(A *a); A *a_detach_child(A *a, int i);`,
      { a_dup: "a_free", a_detach_child: "a_free" },
    ],
    ["an added part stays in its container", `${A}A *a_add_number(A *a, int n);`, { a_add_number: "borrowed" }],
    ["a shared instance", `${A}A *a_default(void);`, { a_default: "borrowed" }],
    ["a call that returns its argument", `${A}A *a_connect(A *a, int port);`, { a_connect: "borrowed" }],
    ["a child made inside its parent", `${A}A *a_new_child(A *parent);`, { a_new_child: "unknown" }],
  ]);
});

describe("types and the shape of the API", () => {
  verdicts([
    ["const is borrowed", `${A}const A *a_load(int n);`, { a_load: "borrowed" }],
    ["a type's only source", "A *b_get_a(B *b); void a_free(A *a);", { b_get_a: "a_free" }],
    ["a way back to the parent", `${A}B *b_new(A *a); void b_free(B *b); A *b_a(B *b);`, { b_a: "borrowed" }],
    [
      "a type that nothing releases",
      `${A}B *a_create_b(A *a); Doc *doc_new(void);`,
      { a_create_b: "borrowed", doc_new: "unknown" },
    ],
    [
      "a void * typedef",
      "typedef void *Session; Session session_open(void); void session_close(Session s);",
      { session_open: "session_close" },
    ],
    [
      "a bare void *",
      "void *xy_queue_new(void); void xy_queue_destroy(void *q); void *xy_user_data(A *a);",
      { xy_queue_new: "xy_queue_destroy", xy_user_data: "borrowed" },
    ],
    [
      "a transparent struct",
      "struct p { int x; }; struct p *p_new(void); void p_free(struct p *p);",
      { p_new: "p_free" },
    ],
    [
      "an immutable counted type",
      "A *a_new(void); A *a_ref(A *a); void a_unref(A *a); A *a_add_days(A *a, int n);",
      { a_add_days: "a_unref", a_ref: "a_unref" },
    ],
    [
      "a linked list",
      "struct slist { struct slist *next; }; struct slist *slist_append(struct slist *l, const char *s); void slist_free_all(struct slist *l);",
      { slist_append: "slist_free_all", "slist_append.l": "consumed" },
    ],
    [
      "a macro has its callee's verdict",
      `${A}A *a_create(int n);\n#define a_simple() a_create(0)`,
      { a_simple: "a_free" },
    ],
  ]);
});

describe("strings and buffers", () => {
  verdicts([
    [
      "the library's one free",
      `${FREE}char *lib_escape(const char *s); void *lib_malloc(size_t n);`,
      { lib_escape: "lib_free", lib_malloc: "lib_free" },
    ],
    [
      "a string releaser",
      "char *a_to_json(const A *a); void xy_string_free(char *s); void xy_run(void);",
      { a_to_json: "xy_string_free" },
    ],
    [
      "a writable string with no evidence",
      "char *frob(int n); char *a_frob(A *a);",
      { frob: "unknown", a_frob: "unknown" },
    ],
    ["strdup with no free in the library", "char *lib_strdup(const char *s);", { lib_strdup: "free" }],
    [
      "the caller's own buffer",
      `${FREE}char *lib_format(char *buffer, size_t n, int value);`,
      { lib_format: "borrowed" },
    ],
    [
      "a position in the argument",
      `${FREE}char *lib_strchr(const char *s, int c); int lib_number(const char *s, char **endptr);`,
      { lib_strchr: "borrowed", "lib_number.endptr": "borrowed" },
    ],
    [
      "getters of a library that ignores const",
      `${FREE}char *a_host(A *a); char *a_port(A *a); char *a_user(A *a);`,
      { a_host: "borrowed" },
    ],
    ["a list needs its own releaser", `${FREE}char **lib_split(const char *s);`, { lib_split: "unknown" }],
    [
      "a list that has one",
      `${FREE}char **lib_split(const char *s); void lib_strfreev(char **v);`,
      { lib_split: "lib_strfreev" },
    ],
    [
      "a free that is a variable",
      "extern void (*libFree)(void *); void libMemFree(void *p); char *libStrdup(const char *s);",
      { libStrdup: "libFree" },
    ],
  ]);
});

describe("out-parameters", () => {
  verdicts([
    ["a handle", "int a_open(const char *path, A **a); void a_close(A *a);", { "a_open.a": "a_close" }],
    ["a const handle", `${A}int b_entry(const A **out, B *b);`, { "b_entry.out": "borrowed" }],
    [
      "input arrays",
      `${A}int merge(A **items, size_t count); int run(int argc, char **argv); int all(A *const *each);`,
      { "merge.items": "none", "run.argv": "none", "all.each": "none" },
    ],
    ["an array to fill", "int get_many(const char **values_out, size_t num, A *a);", { "get_many.values_out": "none" }],
    [
      "an object for reuse",
      `${A}A *a_decode(A **reuse, const unsigned char **in, long len);`,
      { a_decode: "a_free", "a_decode.reuse": "none", "a_decode.in": "none" },
    ],
    ["an error string", `${FREE}int run(A *a, char **errmsg);`, { "run.errmsg": "lib_free" }],
    [
      "an error object",
      "typedef struct XError XError; void x_error_free(XError *e); int run(A *a, XError **error);",
      { "run.error": "x_error_free" },
    ],
  ]);
});

test("copies and references name their original", () => {
  const { slot } = infer(`${A}A *a_copy(B *b, const A *a); A *a_ref(A *a); A *a_create(A *from);`);
  expect(["a_copy", "a_ref", "a_create"].map((name) => slot(name).copyOf)).toEqual([1, 0, undefined]);
});

test.each([
  ["A *_Nullable a_make(void);", true],
  ["A *a_make(void) __attribute__((returns_nonnull));", false],
  [said("Returns: (nullable): it", "A *a_make(void);"), true],
  [said("@return NULL if there is no such entry", "A *a_make(void);"), true],
  [said("@return NULL on failure", "A *a_make(void);"), undefined],
  [said("@return NULL if there is no memory", "A *a_make(void);"), undefined],
])("whether NULL is an ordinary result: %s", (header, want) => {
  expect(infer(A + header).slot("a_make").nullable).toBe(want);
});

test("whether a parameter may be NULL", () => {
  const comment = "@param a may be NULL\n@param b must not be NULL\n@param c a NULL-terminated string";
  const header = said(
    comment,
    "void f(A *a, B *b, const char *c, char *d, int *_Nullable e) __attribute__((nonnull(4)));",
  );
  expect(infer(header).of("f").nullable).toEqual([true, false, undefined, false, true]);
});
