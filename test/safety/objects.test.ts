// Objects that pass between two bindings, that nothing releases, or that have nothing to release.
import { expect, test } from "vitest";
import { collect, trackedLibrary } from "../facade/tracked.js";
import { bind, project, typeCheck, writeFiles } from "../support/index.js";

const SHARED = "typedef struct { double x, y; } lib_point;";
const first = await trackedLibrary(
  `${SHARED}
  typedef struct font_face lib_face;
  typedef struct lib_pen lib_pen;
  typedef struct lib_atom lib_atom;
  lib_face *lib_face_new(int size);
  void lib_face_free(lib_face *face);
  lib_pen *lib_pen_new(void);
  void lib_pen_free(lib_pen *pen);
  int lib_size_of(int scale, lib_face *face);
  lib_point lib_corner(double x);
  double lib_x_of(int unused, const lib_point *point);
  lib_atom *lib_atom_make(void);
  lib_atom *lib_atom_inner(lib_atom *atom);
  void lib_atom_put(lib_atom *atom, lib_atom *value);`,
  `struct font_face { int size; };
  struct lib_atom { lib_atom *inner; };
  lib_face *lib_face_new(int size) { lib_face *face = tracked_alloc(sizeof *face); face->size = size; return face; }
  void lib_face_free(lib_face *face) { tracked_free(face); }
  lib_pen *lib_pen_new(void) { return malloc(1); }
  void lib_pen_free(lib_pen *pen) { free(pen); }
  int lib_size_of(int scale, lib_face *face) { touch(face); return scale * face->size; }
  lib_point lib_corner(double x) { return (lib_point){ x, 2 }; }
  double lib_x_of(int unused, const lib_point *point) { return point->x; }
  lib_atom *lib_atom_make(void) { return calloc(1, sizeof(lib_atom)); }
  lib_atom *lib_atom_inner(lib_atom *atom) { return atom->inner; }
  void lib_atom_put(lib_atom *atom, lib_atom *value) { atom->inner = value; }`,
  {
    functions: {
      lib_corner: { name: "corner", class: false },
      lib_atom_make: { name: "makeAtom", class: false, result: { ownership: "unknown" } },
      lib_atom_put: { params: { value: { ownership: "consumed" } } },
    },
  },
);
const header = `${SHARED}
  typedef struct px_text px_text;
  struct font_face;
  px_text *px_text_new(struct font_face *face);
  void px_text_free(px_text *text);
  struct font_face *px_text_get_face(px_text *text);
  int px_peek(int unused, struct font_face *face);
  double px_sum(int unused, lib_point point);
  double px_sum_at(int unused, const lib_point *point);`;
const second = await bind({
  header,
  source: `#include <stdlib.h>
    #include "lib.h"
    struct px_text { struct font_face *face; };
    px_text *px_text_new(struct font_face *face) { px_text *text = malloc(sizeof *text); text->face = face; return text; }
    void px_text_free(px_text *text) { free(text); }
    struct font_face *px_text_get_face(px_text *text) { return text->face; }
    int px_peek(int unused, struct font_face *face) { return *(int *)face; }
    double px_sum(int unused, lib_point point) { return point.x + point.y; }
    double px_sum_at(int unused, const lib_point *point) { return point->x + point->y; }`,
  options: { async: "px_peek" },
});
const [{ lib }, px] = [first, await second.index()];

test("an object goes to another binding and back, and is held there", async () => {
  const face = new lib.Face(12);
  const text = new px.Text(face);
  const peeked = px.peekAsync(0, face);
  face.dispose();
  expect([await peeked, lib.sizeOf(2, text.getFace()), lib.live()]).toEqual([12, 24, 1]);
  expect(() => px.peek(0, face)).toThrow("has been disposed");
  text.dispose();
  expect([lib.live(), lib.faults()]).toEqual([0, 0]);
});

test("forgotten objects of two bindings are both released", async () => {
  (() => new px.Text(new lib.Face(1)))();
  await collect(() => lib.live() === 0);
  expect([lib.live(), lib.faults()]).toEqual([0, 0]);
});

test("structs go by value and by pointer, in both layers", async () => {
  const ffi = await second.ffi();
  expect([px.sum(0, lib.corner(1)), px.sumAt(0, lib.corner(2))]).toEqual([3, 4]);
  expect([ffi.px_sum(0, first.ffi.lib_corner(3)), ffi.px_sum_at(0, first.ffi.lib_corner(4))]).toEqual([5, 6]);
});

test("a struct passes where only one of the two bindings has a class for it", async () => {
  const files = { "include/span.h": "typedef struct span { int first_byte, last_byte; } span;" };
  const bindWith = (header: string, source: string) =>
    bind({
      header: `#include <span.h>\n${header}`,
      source: `#include "lib.h"\n${source}`,
      files,
      options: { includeDirs: "include", excludeHeaders: "**/span.h", functions: { "*": { class: false } } },
    });
  const bare = await bindWith(
    "span ax_make(int last); int ax_width(span range);",
    "span ax_make(int last) { return (span){ 1, last }; } int ax_width(span s) { return s.last_byte - s.first_byte; }",
  );
  const classy = await bindWith(
    "span bx_make(int last); int bx_width(const span *range);",
    "span bx_make(int last) { return (span){ 2, last }; } int bx_width(const span *s) { return s->last_byte - s->first_byte; }",
  );
  const [ax, bx] = [await bare.index(), await classy.index()];
  expect(["Span" in ax, "Span" in bx, bx.width(ax.make(9)), ax.width(bx.make(9))]).toEqual([false, true, 8, 7]);
  const dir = project({
    "use.ts": `import * as ax from "${bare.out}/index.js";
      import * as bx from "${classy.out}/index.js";
      bx.width(ax.make(9));
      ax.width(bx.make(9));`,
  });
  expect(typeCheck(`${dir}/use.ts`)).toBe("");
});

test("another type is refused, and so is a namesake of another size", async () => {
  using pen = new lib.Pen();
  expect(() => px.peek(0, pen)).toThrow("not an instance of Pen");
  const narrow = await bind({
    header: "typedef struct { float x, y; } lib_point; lib_point qx_origin(void); void qx_move(lib_point *point);",
    source:
      '#include "lib.h"\nlib_point qx_origin(void) { return (lib_point){ 0, 0 }; } void qx_move(lib_point *point) {}',
    options: { functions: { qx_origin: { name: "origin", class: false } } },
  });
  const { origin } = await narrow.index();
  expect(() => px.sumAt(0, origin())).toThrow(TypeError);
});

test("the types agree", () => {
  const dir = project();
  writeFiles(dir, {
    "use.ts": `import * as lib from "${first.binding.out}/index.js";
      import * as libFfi from "${first.binding.out}/ffi.js";
      import * as px from "${second.out}/index.js";
      import * as pxFfi from "${second.out}/ffi.js";
      lib.sizeOf(1, new px.Text(new lib.Face(1)).getFace() ?? px.nullptr);
      px.sum(0, lib.corner(1));
      pxFfi.px_sum(0, libFfi.lib_corner(1));
      // @ts-expect-error
      px.peek(0, new lib.Pen());`,
  });
  expect(typeCheck(`${dir}/use.ts`)).toBe("");
});

test("what nothing releases and no handle lent can be given to C, once", () => {
  const [outer, inner] = [lib.makeAtom(), lib.makeAtom()];
  const { pointer } = inner;
  outer.put(inner);
  expect(outer.inner().pointer).toBe(pointer);
  expect(() => lib.makeAtom().put(inner)).toThrow(/borrowed|is gone/);
  expect(() => lib.makeAtom().put(outer.inner())).toThrow("is borrowed");
});

test("structs with nothing to release go without the event loop", () => {
  const heap = () => {
    globalThis.gc();
    return process.memoryUsage().heapUsed;
  };
  const before = heap();
  for (let index = 0; index < 50_000; index++) lib.corner(index);
  expect((heap() - before) / 50_000).toBeLessThan(40);
});
