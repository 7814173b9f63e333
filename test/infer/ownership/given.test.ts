// What a library gives its caller with no telling verb, and what it may take over.
import { describe } from "vitest";
import { AB, verdicts } from "./support.js";

const FREE = "void x_free(void *p); void *x_malloc(size_t size);\n";
const NAMES = Array.from({ length: 4 }, (_, n) => `const char *a_label${n}(A *a);`).join("\n");
const documented = (declaration) => `/** The caller must free it. */ ${declaration}\n`;

describe("a documented habit", () => {
  const STRINGS = FREE + NAMES + documented("char *a_title(A *a);") + documented("char *a_author(A *a);");
  verdicts([
    [
      "holds for like strings, but not for storage or where the comment has left it out",
      `${STRINGS}char *a_subject(A *a); char *a_buffer(A *a);\n/** @return the owner */ char *a_owner(A *a);`,
      { a_subject: "x_free", a_buffer: "borrowed", a_owner: "unknown" },
    ],
    [
      "is broken by one that is lent",
      `${STRINGS}/** It must not be freed. */ char *a_path(A *a);\n\nchar *a_subject(A *a);`,
      { a_subject: "unknown" },
    ],
    [
      "holds for a type that is lent as const",
      `${AB}const B *a_first(A *a); const B *a_last(A *a);
       ${documented("B *a_get_title(A *a);")}${documented("B *a_get_author(A *a);")}\nB *a_get_subject(A *a); B *a_get_next(A *a);`,
      { a_get_subject: "b_free", a_get_next: "borrowed" },
    ],
  ]);
});

describe("by comment", () => {
  verdicts(
    [
      ["Use this function to create a new B for reading.", "b_free"],
      ["Creates a B, or returns the one that exists.", "unknown"],
      ["Create and return a new list.", "b_free"],
      ["@return new item set reference", "b_free"],
      ["The result must be passed to b_free afterwards.", "b_free"],
      ["b_free() the result!", "b_free"],
      ["The caller is reponsible for freeing it.", "b_free"],
    ].map(([comment, want]) => [comment, `${AB}/** ${comment} */ B *a_thing(A *a);`, { a_thing: want }]),
  );
  verdicts([
    ["malloced", "/** @return the name (malloced) */ char *a_name(A *a);", { a_name: "free" }],
    [
      "the comment on an end",
      "B *a_get_b(A *a); B *doc_get_b(Doc *d); /** Release resources allocated by doc_get_b. */ int b_end(B *b);",
      { doc_get_b: "b_end" },
    ],
  ]);
});

describe("by name and type", () => {
  verdicts([
    [
      "what is taken",
      `${AB}${FREE}B *a_take_b(A *a); char *a_take_value(A *a);`,
      { a_take_b: "b_free", a_take_value: "x_free" },
    ],
    [
      "what is attached to a constant",
      "B *a_attach_x(const A *a, int fd); B *a_attach_y(A *a, int fd); B *b_open(void); void b_destroy(B *b);",
      { a_attach_x: "b_destroy", a_attach_y: "borrowed" },
    ],
    [
      "an answer",
      `${AB}int a_ask(A *a, B **response); int x_str2b(const char *text, B **b);`,
      { "a_ask.response": "b_free", "x_str2b.b": "b_free" },
    ],
    [
      "a converted one",
      `${AB}A *a_convert(A *src, int depth); A *a_convert_into(A *dst, A *src);`,
      { a_convert: "a_free", a_convert_into: "borrowed" },
    ],
    ["a reference that needs a context", `${AB}B *b_ref(A *a, B *b); void b_unref(A *a, B *b);`, { b_ref: "b_unref" }],
    ["the only source of a constant", "const B *a_files(A *a); void b_destroy(const B *b);", { a_files: "b_destroy" }],
    [
      "a list with one releaser",
      "B **a_analyze(A *a); void x_free_analysis(B **list);",
      { a_analyze: "x_free_analysis" },
    ],
    [
      "text that ends as its releaser does",
      `${NAMES}${["html", "box", "tsv", "alto", "plain", "word"].map((kind) => `char *a_get_${kind}_text(A *a);`).join("")}
       char *a_get_path(A *a); void x_delete_text(const char *text);`,
      { a_get_html_text: "x_delete_text", a_get_path: "unknown" },
    ],
    [
      "text from constant text, but not a part of it",
      `${FREE}int x_lookup(const char *src, char **name); int x_basename(const char *src, char **name);`,
      { "x_lookup.name": "x_free", "x_basename.name": "unknown" },
    ],
    [
      "errors that stand for a status",
      `typedef struct x_error x_error; void x_error_clear(x_error *e); x_error *x_error_create(int code, x_error *child);
       ${Array.from({ length: 12 }, (_, n) => `x_error *a_get_part${n}(A *a, int *out);`).join("\n")}`,
      { a_get_part0: "x_error_clear", "x_error_create.child": "unknown" },
    ],
  ]);
});

describe("an argument that may be taken over", () => {
  const MESSAGE = "typedef struct x_msg x_msg; x_msg *x_msg_new(void); void x_msg_free(x_msg *m);\n";
  const STREAM = "typedef struct x_stream x_stream; x_stream *x_stream_new(void); void x_stream_free(x_stream *s);\n";
  verdicts([
    ["into a list by its address", `${AB}int x_insert(B **chain, B *b);`, { "x_insert.b": "unknown" }],
    ["by a merge", `${AB}void x_merge(B *source, B **target);`, { "x_merge.source": "unknown" }],
    [
      "by the library",
      `${AB}int x_register_b(B *b); int b_register_hook(B *b);`,
      { "x_register_b.b": "unknown", "b_register_hook.b": "borrowed" },
    ],
    [
      "a message that is sent",
      `${AB}${MESSAGE}int a_send(A *a, x_msg *m); int a_post(A *a, const x_msg *m); int a_send_b(A *a, B *b);`,
      { "a_send.m": "unknown", "a_post.m": "borrowed", "a_send_b.b": "borrowed" },
    ],
    [
      "a stream that a constructor names",
      `${AB}${STREAM}A *a_open_from_stream(x_stream *s); A *a_open_for(B *b); A *a_encapsulate(B *b);`,
      { "a_open_from_stream.s": "unknown", "a_open_for.b": "borrowed", "a_encapsulate.b": "unknown" },
    ],
    [
      "where other constructors are documented to take it",
      `${AB}void doc_free(Doc *d); void node_free(Node *n);
       /** Takes ownership of b. */ Doc *doc_new(B *b);
       /** Takes ownership of b. */ Node *node_new(B *b);\n\nA *a_create(B *b);`,
      { "a_create.b": "unknown" },
    ],
    [
      "an item whose type is named after its container's",
      "typedef struct x_set x_set; typedef struct x_set_elem x_set_elem; void x_set_free(x_set *s); void x_set_elem_free(x_set_elem *e); void x_set_elem_add(x_set *s, x_set_elem *e);",
      { "x_set_elem_add.e": "unknown", "x_set_elem_add.s": "borrowed" },
    ],
    [
      "an item that is inserted at an iterator",
      `${MESSAGE}typedef struct x_iterator x_iterator; void x_iterator_free(x_iterator *i); void x_msg_insert(x_iterator *i, x_msg *m);`,
      { "x_msg_insert.m": "unknown", "x_msg_insert.i": "borrowed" },
    ],
    ["an owner that is set", `${AB}void a_set_owner(A *a, B *owner);`, { "a_set_owner.owner": "unknown" }],
    [
      "one that is deleted from a container",
      `${AB}void a_add_b(A *a, B *b); int a_delete_b(A *a, B *b);`,
      { "a_delete_b.b": "unknown" },
    ],
    ["one that is put, run together", `${AB}void putq(A *q, B *m);`, { "putq.m": "unknown" }],
    [
      "by comments",
      `${AB}/** The caller must not use or delete the b after this. */ int a_emit(A *a, B *b);
       /** So b becomes invalid after this function. */ int a_compose(A *a, B *b);`,
      { "a_emit.b": "consumed", "a_compose.b": "consumed" },
    ],
  ]);
});
