// Releasers that are no functions of the library: those of a library that it includes, and variables.
import { describe, expect, test } from "vitest";
import { bind, typeCheck } from "../../support/index.js";
import { verdicts } from "./support.js";

const TREE = {
  neighbour: "typedef struct Tree Tree; typedef char xchar; void x_tree_free(Tree *t); void x_free(void *p);",
};
const OBJECTS = {
  neighbour: `
    typedef struct XObject { int count; } XObject;
    typedef XObject XInitiallyUnowned;
    typedef struct XError { char *message; } XError;
    void *x_object_ref(void *object); void x_object_unref(void *object);
    void x_error_free(XError *error); void x_free(void *memory);
    static inline void x_autoptr_clear_XObject(XObject *p) { if (p) (x_object_unref)(p); }`,
};
const PEN = "typedef struct Pen { XObject parent; } Pen; Pen *pen_new(void);\n";
const VARIABLE = "extern void (*lib_free)(void *p); int lib_level(void);\n";

describe("another library's releaser", () => {
  verdicts([
    ["of its type", "Tree *lib_parse(const char *text);", { lib_parse: "x_tree_free" }, TREE],
    ["is no sign that a getter gives", "Tree *lib_get_tree(A *a);", { lib_get_tree: "borrowed" }, TREE],
    [
      "gives way to the library's own",
      "Tree *lib_create_part(A *a); void lib_release_part(A *a, Tree *part); int lib_level(void);",
      { lib_create_part: "lib_release_part" },
      TREE,
    ],
    [
      "frees text of its own character type only",
      "xchar *lib_escape(const char *s); char *lib_quote(const char *s);",
      { lib_escape: "x_free", lib_quote: "unknown" },
      TREE,
    ],
    [
      "is out of reach on Windows",
      "Tree *lib_parse(const char *text);",
      { lib_parse: "unknown" },
      { ...TREE, target: "x86_64-pc-windows-msvc" },
    ],
  ]);
});

describe("an object system", () => {
  verdicts([
    ["a struct that starts with the root", PEN, { pen_new: "x_object_unref" }, OBJECTS],
    [
      "an opaque type with a class",
      "typedef struct AClass AClass; A *a_new(void); B *b_new(void);",
      { a_new: "x_object_unref", b_new: "unknown" },
      OBJECTS,
    ],
    [
      "a cleanup macro that leads to the root",
      "A *a_new(void); static inline void x_autoptr_clear_A(A *p) { if (p) (x_autoptr_clear_XObject)((XObject *)p); }",
      { a_new: "x_object_unref" },
      OBJECTS,
    ],
    [
      "a floating reference",
      "typedef struct Knob { XInitiallyUnowned parent; } Knob; Knob *knob_new(void);",
      { knob_new: "unknown" },
      OBJECTS,
    ],
    [
      "strings",
      `${PEN}char *pen_get_path(Pen *p); char *pen_peek_path(Pen *p); const char *pen_get_name(Pen *p);`,
      { pen_get_path: "x_free", pen_peek_path: "borrowed", pen_get_name: "borrowed" },
      OBJECTS,
    ],
    [
      "what getters write, list and parse may be lent",
      `${PEN}typedef struct Message Message; char **pen_get_paths(Pen *p); int a_get_pen(A *a, Pen **pen);
       int pen_open(Pen **pen); int pen_load(Pen **pen); int a_parse_change(A *a, Message *m, Pen **pen);`,
      { pen_get_paths: "unknown", "a_get_pen.pen": "unknown", "a_parse_change.pen": "unknown" },
      OBJECTS,
    ],
    [
      "an invocation that is completed",
      `${PEN}typedef struct Invocation { XObject parent; } Invocation; void pen_complete_draw(Pen *p, Invocation *call);`,
      { "pen_complete_draw.call": "unknown" },
      OBJECTS,
    ],
    [
      "a getter that can fail",
      `${PEN}Pen *pen_get_twin(Pen *p, XError **error); Pen *pen_get_owner(Pen *p);`,
      { pen_get_twin: "x_object_unref", "pen_get_twin.error": "x_error_free", pen_get_owner: "borrowed" },
      OBJECTS,
    ],
    ["calls in a chain", `${PEN}Pen *pen_add_ink(Pen *p, int ink);`, { pen_add_ink: "borrowed" }, OBJECTS],
    [
      "shared instances",
      "typedef struct AClass AClass; A *a_get_default(void); A *a_get_local(void);",
      { a_get_default: "borrowed", a_get_local: "unknown" },
      OBJECTS,
    ],
    [
      "a second object beside the result",
      `${PEN}Pen *pen_accept(A *a, XObject **source);`,
      { pen_accept: "x_object_unref", "pen_accept.source": "unknown" },
      OBJECTS,
    ],
    [
      "arguments stay the caller's, but for one that is added and an error that is passed on",
      `${PEN}void a_add_pen(A *a, Pen *pen); void pen_release(Pen *pen);
       int pen_run(Pen *p, XError **error); void pen_return_error(Pen *p, XError *error);`,
      { "a_add_pen.pen": "unknown", "pen_release.pen": "borrowed", "pen_return_error.error": "unknown" },
      OBJECTS,
    ],
  ]);
});

describe("a variable", () => {
  verdicts([
    ["frees text", `${VARIABLE}char *lib_escape(const char *s);`, { lib_escape: "lib_free" }],
    [
      "is not for an allocator that could be put in it",
      `${VARIABLE}void *lib_malloc_at(size_t n, int line);`,
      { lib_malloc_at: "unknown" },
    ],
  ]);
});

test("the façade calls both kinds, and ffi.ts does not export the other library's", async () => {
  const binding = await bind({
    files: { "other.h": "typedef struct Tree Tree; void x_tree_free(Tree *t);" },
    header: `#include "other.h"
      extern void (*lib_free)(void *p);
      Tree *lib_parse(void); char *lib_escape(const char *s); int lib_freed(void); void lib_count_tens(void);`,
    source: `#include <stdlib.h>
      #include <string.h>
      #include "other.h"
      static int freed;
      static void by_ones(void *p) { freed += 1; free(p); }
      static void by_tens(void *p) { freed += 10; free(p); }
      void (*lib_free)(void *p) = by_ones;
      void x_tree_free(Tree *t) { freed += 100; free(t); }
      Tree *lib_parse(void) { return malloc(1); }
      char *lib_escape(const char *s) { return strdup(s); }
      int lib_freed(void) { return freed; }
      void lib_count_tens(void) { lib_free = by_tens; }`,
    options: { excludeHeaders: ["other.h"] },
  });
  const [ffi, index] = [await binding.ffi(), await binding.index()];
  expect(ffi).not.toHaveProperty("x_tree_free");
  expect(index.escape("a")).toBe("a");
  ffi.lib_count_tens();
  expect(index.escape("b")).toBe("b");
  new index.Tree().dispose();
  expect(ffi.lib_freed()).toBe(111);
  expect(await typeCheck(binding.out)).toBe("");
});
