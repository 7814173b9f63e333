// What follows from the habits of the rest of a library.
import { describe } from "vitest";
import { A, AB, verdicts } from "./support.js";

const WRITTEN = "int b_open(B **out); void b_free(B *b);\n";
const eight = (declare) => Array.from("stuvwxyz", declare).join("\n");
const CONST_CORRECT = eight((each) => `const char *lib_name_${each}(A *a);`);

describe("results", () => {
  verdicts([
    [
      "read from a file",
      `${A}A *a_get_file(const char *path); A *a_get_style(int n);`,
      { a_get_file: "a_free", a_get_style: "unknown" },
    ],
    ["looked up by name", `${A}A *a_for_name(const char *name);`, { a_for_name: "unknown" }],
    [
      "a releaser that goes with a copy",
      "A *a_copy(const A *a); void a_free(A *a); A *lib_get_one(int n); A *lib_get_other(int n);",
      { lib_get_one: "unknown" },
    ],
    ["written like new ones", `${A}${WRITTEN}int a_next(B **out, A *a);`, { "a_next.out": "b_free" }],
    [
      "written, but stored too",
      `${A}${WRITTEN}int a_next(B **out, A *a); void a_add(A *a, B *b);`,
      { "a_next.out": "unknown" },
    ],
    [
      "worked out from several arguments",
      `${AB}B *a_sign(A *a, Doc *doc); B *a_item(A *a, Doc *doc); B *a_cell(A *a, int row, int column);`,
      { a_sign: "b_free", a_item: "unknown", a_cell: "unknown" },
    ],
    [
      "one of many that derive a writable value from a constant one",
      `${A}${eight((each) => `A *a_blur_${each}(const A *a, int n);`)} A *a_add_noise(const A *a, int n); A *a_get_part(const A *a, int n);`,
      { a_blur_s: "a_free", a_add_noise: "a_free", a_get_part: "borrowed" },
    ],
    [
      "a getter with a mirror",
      `${A}B *x_get_modes(A *a); B *x_get_modes_now(A *a); void x_free_modes(B *modes); void x_set_mode(A *a, B *modes);`,
      { x_get_modes: "x_free_modes", x_get_modes_now: "x_free_modes" },
    ],
    [
      "computed text where kept text is const",
      `${CONST_CORRECT}char *lib_escape(const char *s); int lib_run(A *a, char **error_message); char *lib_split(char **rest, int c);`,
      { lib_escape: "free", "lib_run.error_message": "free", lib_split: "unknown" },
    ],
    [
      "a line that a handle reads",
      "void lib_free(void *p); int lib_read_line(A *a, char **line);",
      { "lib_read_line.line": "unknown" },
    ],
    [
      "a cursor with its limit",
      "void lib_free(void *p); void lib_convert(char **target, const char *target_limit);",
      { "lib_convert.target": "none" },
    ],
    [
      "the address of a variable",
      "void lib_free(void *p); int lib_level(void); int *__lib_alloc_scheme(void);",
      { __lib_alloc_scheme: "borrowed" },
    ],
    [
      "peek beside unref",
      "void *lib_class_peek(int type); void lib_class_unref(void *p);",
      { lib_class_peek: "borrowed" },
    ],
    ["a thread of a state", `${A}A *a_new_thread(A *a);`, { a_new_thread: "unknown" }],
    [
      "a copy that goes into a target",
      "struct Node { Node *next; }; Node *node_new(void); void node_free(Node *n); Node *node_copy_text(Node *target, const char *s);",
      { node_copy_text: "unknown" },
    ],
    [
      "a list that is registered in",
      "struct Node { Node *next; }; void node_free(Node *n); void lib_initialize(Node **list);",
      { "lib_initialize.list": "none" },
    ],
    [
      "a flat struct from init",
      "typedef struct { int code; } Codes; void lib_free(void *p); Codes *lib_init_extension(A *a);",
      { lib_init_extension: "borrowed" },
    ],
  ]);
});

describe("releasers", () => {
  verdicts([
    ["free beside decref", `${A}void a_incref(A *a); int a_decref(A *a);`, { a_new: "a_free" }],
    [
      "an unref that empties",
      "A *a_alloc(void); void a_free(A **a); int a_ref(A *to, const A *from); void a_unref(A *a);",
      { a_alloc: "a_free", "a_unref.a": "borrowed" },
    ],
    [
      "an end that is a position",
      "typedef struct { int at; } Place; A *a_open(void); Place a_end(const A *a);",
      { a_open: "unknown", "a_end.a": "borrowed" },
    ],
    [
      "words run together",
      "typedef struct Dir Dir; Dir *lib_opendir(const char *p); void lib_closedir(Dir *d);",
      { lib_opendir: "lib_closedir" },
    ],
    [
      "the narrowest family",
      `int x_mod_new_list(B **out); int x_mod_info_new_list(B **out); void x_mod_unref_list(B *list); void x_mod_info_free_list(B *list); int x_level(void);`,
      { "x_mod_info_new_list.out": "x_mod_info_free_list", "x_mod_new_list.out": "x_mod_unref_list" },
    ],
  ]);
});

describe("arguments", () => {
  verdicts([
    [
      "const that is pushed, and popped without",
      `${AB}void a_push_b(A *a, const B *b); B *a_pop_b(A *a); void a_push_like(A *a, const B *b);`,
      { "a_push_b.b": "unknown", "a_push_like.b": "borrowed" },
    ],
    [
      "set in a container that is given by address",
      `${A}void a_add(A *a, A *value); int a_path_set(A **root, const char *path, A *value); int a_set_name(A **out, A *a, int n);`,
      { "a_path_set.value": "unknown", "a_set_name.a": "borrowed" },
    ],
    [
      "the first half of a release",
      "A *a_open(void); void a_close(A *a); int a_close_start(A *a);",
      { "a_close_start.a": "unknown" },
    ],
    [
      "unbind",
      `${A}int a_unbind_ext(A *a); int a_unbind_key(A *a, int key);`,
      { "a_unbind_ext.a": "unknown", "a_unbind_key.a": "borrowed" },
    ],
    [
      "an inline function that releases it",
      `${A}static inline int a_spend(A *a) { a_free(a); return 0; }`,
      { "a_spend.a": "unknown" },
      { shim: true },
    ],
    [
      "told not to use it any more",
      `${AB}\n/** Wraps a B. You should not continue to use the inner object. */\nA *a_new_from(B *inner);`,
      { "a_new_from.inner": "consumed" },
    ],
  ]);
});

describe("the usual way to make one", () => {
  const twelve = Array.from("opqrstuvwxyz", (each) => `A *a_blur_${each}(A *a, int n);`).join("\n");
  const setters = (result) => eight((each) => `${result} a_set_${each}(A *a, int n);`);
  const ITEM = "typedef struct LibItem LibItem; LibItem *lib_item_create(A *a); int lib_item_free(LibItem *i);\n";
  const LOOKUPS =
    "LibItem *lib_item_lookup_by_id(A *a, int id); LibItem *lib_item_lookup_by_name(A *a, const char *name);";
  verdicts([
    [
      "very many functions give one for one",
      `${A}${twelve}${setters("int")} A *a_invert(A *dest, A *src); A *a_fill(A *dest); A *a_parent(A *a);`,
      { a_blur_s: "a_free", a_invert: "borrowed", a_fill: "borrowed", a_parent: "borrowed" },
    ],
    ["very many calls can be chained", `${A}${twelve}${setters("A *")}`, { a_blur_s: "borrowed" }],
    [
      "look-ups of a counted type",
      `${A}${ITEM}int lib_item_ref(LibItem *i); ${LOOKUPS}`,
      { lib_item_lookup_by_id: "lib_item_free" },
    ],
    ["look-ups of a type with no count", `${A}${ITEM}${LOOKUPS}`, { lib_item_lookup_by_id: "borrowed" }],
    [
      "a writable outcome where the library has a free",
      `${A}int lib_level(void); void lib_free(void *p); const char *a_kind(A *a); int a_step(A *a, char **output); int a_title(A *a, char **title); int a_get_text(A *a, char **out);`,
      { "a_step.output": "lib_free", "a_title.title": "unknown", "a_get_text.out": "unknown" },
    ],
    [
      "writable text from constant text",
      `${A}${CONST_CORRECT}const char *lib_version(void); void *lib_alloc(size_t n); void lib_free(void *p); char *lib_basename(const char *path); char *lib_get_suffix(const char *path);`,
      { lib_basename: "lib_free", lib_get_suffix: "unknown" },
    ],
    [
      "a place for an error holds nothing",
      `${A}typedef struct Error Error; void error_free(Error *e); A *a_demarshal(const char *bytes, Error *error);`,
      { a_demarshal: "a_free" },
    ],
  ]);
});
