import { describe, expect, test } from "vitest";
import { infer, verdicts } from "./support.js";

describe("several releasers", () => {
  verdicts([
    [
      "unref before free",
      "A *a_new(void); A *a_ref(A *a); void a_unref(A *a); void a_free(A *a);",
      { a_new: "a_unref", "a_free.a": "consumed" },
    ],
    ["get and put", "A *a_new(void); A *a_get(A *a); int a_put(A *a);", { a_new: "a_put", a_get: "a_put" }],
    [
      "retain and release",
      "A *ACreate(void); A *ARetain(A *a); void ARelease(A *a);",
      { ACreate: "ARelease", ARetain: "ARelease" },
    ],
    [
      "close beside free only closes",
      "A *a_new(void); int a_close(A *a); void a_free(A *a);",
      { a_new: "a_free", "a_close.a": "borrowed" },
    ],
    [
      "release beside acquire is a lock",
      "A *a_create(void); int a_acquire(A *a); void a_release(A *a); void a_destroy(A *a);",
      { a_create: "a_destroy", "a_release.a": "borrowed" },
    ],
    [
      "each family has its own",
      "A *a_read_new(void); A *a_write_new(void); int a_read_free(A *a); int a_write_free(A *a);",
      { a_read_new: "a_read_free", a_write_new: "a_write_free" },
    ],
    [
      "a deprecated one comes last",
      "A *a_new(void); void a_free(A *a) __attribute__((deprecated)); void a_destroy(A *a);",
      { a_new: "a_destroy" },
    ],
    [
      "a function before its macro",
      "A *a_new(void); void xy_a_free(A *a); void xy_run(void);\n#define a_free(a) xy_a_free(a)",
      { a_new: "xy_a_free", "a_free.a": "consumed" },
    ],
    [
      "a macro that supplies an argument",
      "A *a_new(void); void a_end(A *a, int mode);\n#define a_free(a) a_end(a, 2)",
      { a_new: "a_free", "a_free.a": "consumed" },
    ],
    [
      "a macro for the C library's free",
      "#include <stdlib.h>\nchar *x_strdup(const char *s);\n#define x_free(p) free(p)",
      { x_strdup: expect.stringMatching(/^(x_)?free$/) },
    ],
    [
      "freeing a part is no release",
      "A *a_new(void); void a_free_cache(A *a);",
      { a_new: "unknown", "a_free_cache.a": "borrowed" },
    ],
    ["closing a number is no release", "A *a_new(void); void a_table_close(A *a, int table);", { a_new: "unknown" }],
    [
      "abort releases, and commit consumes",
      "int a_begin(B *b, A **a); int a_commit(A *a); void a_abort(A *a);",
      { "a_begin.a": "a_abort", "a_commit.a": "consumed" },
    ],
    [
      "commit on a connection does not",
      "A *a_open(void); int a_commit(A *a); int a_rollback(A *a); int a_close(A *a);",
      { a_open: "a_close", "a_commit.a": "borrowed", "a_rollback.a": "borrowed" },
    ],
  ]);
});

describe("functions that destroy data", () => {
  verdicts([
    [
      "delete beside free",
      "int branch_create(Node **out, A *a); int branch_delete(Node *branch); void node_free(Node *n);",
      { "branch_create.out": "node_free", "branch_delete.branch": "borrowed" },
    ],
    [
      "a delete that can fail",
      "Node *node_create(A *a, const char *name); int node_delete(Node *n);",
      { node_create: "unknown" },
    ],
    [
      "a comment about stored data",
      "Doc *doc_create(const char *path);\n\n/** Removes the document from disk. */\nvoid doc_destroy(Doc *d);",
      { doc_create: "unknown" },
    ],
    [
      "destroy beside close",
      "Doc *doc_open(const char *path); int doc_close(Doc *d); int doc_destroy(Doc *d);",
      { doc_open: "doc_close", "doc_destroy.d": "unknown" },
    ],
    ["remove is never one", "Doc *doc_create(const char *path); void doc_remove(Doc *d);", { doc_create: "unknown" }],
  ]);
});

test.each([
  ["void a_free(A *a);", ["pointer"]],
  ["void a_free(A **a);", ["address"]],
  ["int a_free(B *context, A *a);", [{ param: 1 }, "pointer"]],
  ["void a_free(A *a, size_t size);", ["pointer", { param: 0 }]],
  ["void a_free(A *a, const char *file, int line);", ["pointer", { constant: 0n }, { constant: 0n }]],
])("the arguments of %s", (releaser, args) => {
  expect(infer(`A *a_new(size_t size, B *context); ${releaser}`).slot("a_new").release.args).toEqual(args);
});

test("a releaser whose context the producer lacks is not called", () => {
  expect(infer("A *a_new(void); void a_free(B *context, A *a);").slot("a_new").ownership).toBe("unknown");
});

test("a static inline releaser needs the shim, and nothing weaker stands in for it", () => {
  const header = "A *a_new(void); void a_delete(A *a); static inline void a_unref(A *a) { if (a) a_delete(a); }";
  expect(infer(header, { shim: true }).slot("a_new").release.name).toBe("a_unref");
  expect(infer(header).slot("a_new")).toMatchObject({
    ownership: "unknown",
    evidence: [expect.stringContaining("--shim")],
  });
});

test("a releaser that is left out is not called", () => {
  expect(infer("A *a_new(void); void a_free(A *a);", { exclude: "a_free" }).slot("a_new").ownership).toBe("unknown");
});

test("a type lists its releasers and its ref", () => {
  const { release, releasers, ref } = infer(
    "A *a_new(void); A *a_ref(A *a); void a_unref(A *a); void a_clear(A *a);",
  ).type("A");
  expect([release.name, releasers.map(({ name }) => name), ref.name]).toEqual(["a_unref", ["a_unref"], "a_ref"]);
});

describe("structs that the caller allocates", () => {
  const S = "typedef struct { char *data; } S;\n";
  const clearOf = (header, name) => infer(S + header).of(name).initializes?.clear.name;

  test.each(["s_clear", "s_free", "s_destroy", "s_deinit", "s_cleanup", "s_delete"])("init and %s", (clear) => {
    expect(clearOf(`void s_init(S *s); void ${clear}(S *s);`, "s_init")).toBe(clear);
  });

  test("several pairs on one struct, with macros as initialisers", () => {
    const { of, type } = infer(`${S}
      int packInit_(S *s, int size); int packEnd(S *s); int unpackInit_(S *s, int size); int unpackEnd(S *s); int packReset(S *s);
      #define packInit(s) packInit_((s), (int)sizeof(S))
      #define unpackInit(s) unpackInit_((s), (int)sizeof(S))`);
    expect(["packInit", "unpackInit", "packReset"].map((name) => of(name).initializes?.clear.name)).toEqual([
      "packEnd",
      "unpackEnd",
      undefined,
    ]);
    expect(type("S").clear).toBeUndefined();
  });

  test("a struct that is also made on the heap", () => {
    const { of, slot } = infer(`${S}S *s_new(void); void s_free(S *s); void s_init(S *s); void s_clear(S *s);`);
    expect([slot("s_new").release.name, of("s_init").initializes.clear.name]).toEqual(["s_free", "s_clear"]);
  });

  test("a struct that functions fill and one disposes", () => {
    const { clear, release } = infer(`${S}int a_describe(S *out, A *a); void s_dispose(S *s);`).type("S");
    expect([clear.name, release]).toEqual(["s_dispose", undefined]);
  });

  test("a struct that an initialiser only uses", () => {
    const header =
      "typedef struct { int n; } Timer; int s_init(S *s); int s_close(S *s); int x_timer_init(S *s, Timer *timer);";
    expect(clearOf(header, "x_timer_init")).toBeUndefined();
  });
});
