// Names without the pieces that they all share, the released names beside them, and members that a comment calls legacy.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { analyzeHeader, bind, typeCheck, writeFiles } from "../support/index.js";

const docsBefore = (text: string, declaration: string) =>
  text.slice(text.lastIndexOf("/**", text.indexOf(declaration)), text.indexOf(declaration));

describe("a prefix that is cut inside a word, and enums", async () => {
  const binding = await bind({
    header: `
      typedef struct { int quality; } PixQConfig;
      typedef struct PixQMux PixQMux;
      typedef enum { PIXQ_FAST, PIXQ_BEST } PixQPreset;
      typedef enum { PIXQ_NO_EVENT, PIXQ_SCALAR_EVENT, PIXQ_ALIAS_EVENT } pixq_event_type;
      enum PXSAMP { PXSAMP_444, PXSAMP_GRAY, PXSAMP_420 };
      enum pixq_hint { HINT_PHOTO, HINT_GRAPH, HINT_TEXT, NUMBER_OF_HINTS };
      PixQMux *PixQMuxNew(void);
      void PixQMuxDelete(PixQMux *mux);
      int PixQMuxCount(const PixQMux *mux);
      int PixQFlushMux(PixQMux *mux, int *written);
      int PixQEncodeRGBA(const PixQConfig *config, PixQPreset preset);
      int PixQVersion(void);
      /** The legacy PixQSize() is kept. */
      int PixQSize(int n);
      /** This function is obsolete. Use PixQVersion() instead. */
      int PixQRevision(void);
      /** Like the legacy pixq_old(). The flags are deprecated. */
      int PixQDepth(int flags);`,
    source: `
      #include <stdlib.h>
      #include "lib.h"
      PixQMux *PixQMuxNew(void) { return malloc(1); }
      void PixQMuxDelete(PixQMux *mux) { free(mux); }
      int PixQMuxCount(const PixQMux *mux) { return 3; }
      int PixQFlushMux(PixQMux *mux, int *written) { *written = 8; return 1; }
      int PixQEncodeRGBA(const PixQConfig *config, PixQPreset preset) { return config->quality + preset; }
      int PixQVersion(void) { return 7; }
      int PixQSize(int n) { return n; }
      int PixQRevision(void) { return 6; }
      int PixQDepth(int flags) { return 8; }`,
    options: { async: ["PixQVersion", "PixQFlushMux"] },
  });
  const lib = await binding.index();
  const text = readFileSync(join(binding.out, "index.ts"), "utf8");

  test("functions, classes and enums lose the rest of the prefix, and keep their released names", async () => {
    expect(lib.encodeRgba({ quality: 4 }, lib.Preset.BEST)).toBe(5);
    expect(lib.qEncodeRgba(new lib.QConfig({ quality: 4 }), lib.QPreset.FAST)).toBe(4);
    expect([await lib.versionAsync(), await lib.qVersionAsync()]).toEqual([7, 7]);
    expect(lib.QMux).toBe(lib.Mux);
    expect(docsBefore(text, "export const qVersion:")).toContain("@deprecated Use {@link version}.");
  });

  test("so do methods, in each of their forms", async () => {
    using mux = new lib.QMux();
    const cell = new Int32Array(1);
    expect([mux.flush(), mux.flushMux(), await mux.flushMuxAsync()]).toEqual(Array(3).fill({ result: 1, written: 8 }));
    expect([mux.flushMux(cell), cell[0], mux.count()]).toEqual([1, 8, 3]);
  });

  test("members lose what they share, unless what is left is no name", () => {
    expect(lib.PixqEventType).toEqual({ NO_EVENT: 0, SCALAR: 1, ALIAS: 2, SCALAR_EVENT: 1, ALIAS_EVENT: 2 });
    expect(lib.Pxsamp).toEqual({ PXSAMP_444: 0, GRAY: 1, PXSAMP_420: 2, PXSAMP_GRAY: 1 });
    expect(lib.PixqHint).toMatchObject({ PHOTO: 0, HINT_PHOTO: 0, NUMBER_OF_HINTS: 3 });
  });

  test("a function that its comment calls legacy is deprecated, and points to its successor", () => {
    expect(docsBefore(text, "function revision(")).toContain(
      "@deprecated The header calls it legacy. Use {@link version}.",
    );
    expect(docsBefore(text, "function size(")).toContain("@deprecated The header calls it legacy.");
    expect(docsBefore(text, "function depth(")).not.toContain("@deprecated");
  });

  test("a program with the released names type-checks", () => {
    writeFiles(binding.dir, {
      "use.ts": `
        import { QConfig, type QConfigFields, QMux, QPreset, qEncodeRgba } from ${JSON.stringify(join(binding.out, "index.js"))};
        const fields: QConfigFields = { quality: 1 };
        const preset: QPreset = QPreset.FAST;
        const config: QConfig = new QConfig(fields);
        export const size: number = qEncodeRgba(config, preset);
        export class Mine extends QMux { written(): number { return this.flushMux().written; } }`,
    });
    expect(typeCheck(join(binding.dir, "use.ts"))).toBe("");
  });
});

describe("a context that every function takes first", async () => {
  const binding = await bind({
    header: `
      typedef struct geo_context geo_context;
      typedef struct geo_shape geo_shape;
      geo_context *geo_context_new_r(int scale);
      void geo_context_free_r(geo_context *context);
      geo_shape *geo_shape_new_r(geo_context *context, int side);
      void geo_shape_free_r(geo_context *context, geo_shape *shape);
      int geo_scale_r(geo_context *context);
      int geo_area(const geo_shape *shape);
      int geo_area_r(geo_context *context, const geo_shape *shape);
      void geo_shape_set_side_r(geo_context *context, geo_shape *shape, int side);
      int geo_larger_r(geo_context *context, const geo_shape *a, const geo_shape *b);
      void geo_shape_get_side_r(geo_context *context, const geo_shape *shape, int *side);`,
    source: `
      #include <stdlib.h>
      #include "lib.h"
      struct geo_context { int scale; };
      struct geo_shape { int side; };
      static void *holding(int n) { int *p = malloc(sizeof n); *p = n; return p; }
      geo_context *geo_context_new_r(int scale) { return holding(scale); }
      void geo_context_free_r(geo_context *context) { free(context); }
      geo_shape *geo_shape_new_r(geo_context *context, int side) { return holding(side); }
      void geo_shape_free_r(geo_context *context, geo_shape *shape) { free(shape); }
      int geo_scale_r(geo_context *context) { return context->scale; }
      int geo_area(const geo_shape *shape) { return shape->side * shape->side; }
      int geo_area_r(geo_context *context, const geo_shape *shape) { return context->scale * geo_area(shape); }
      void geo_shape_set_side_r(geo_context *context, geo_shape *shape, int side) { shape->side = side; }
      int geo_larger_r(geo_context *context, const geo_shape *a, const geo_shape *b) { return a->side - b->side; }
      void geo_shape_get_side_r(geo_context *context, const geo_shape *shape, int *side) { *side = shape->side; }`,
  });
  const lib = await binding.index();

  test("the second argument has the method, and the shared suffix goes", () => {
    using context = lib.Context.new(10);
    using shape = lib.Shape.new(context, 2);
    using other = new lib.Shape(context, 1);
    shape.setSide(context, 3);
    expect([shape.getSide(context), shape.larger(context, other), context.scale()]).toEqual([3, 2, 10]);
    expect([shape.area(), shape.area(context)]).toEqual([9, 90]);
    expect(() => shape.setSide(other, 3)).toThrow(TypeError);
  });

  test("the released names work, and are deprecated", () => {
    using context = lib.Context.newR(10);
    using shape = context.shapeNewR(2);
    context.shapeSetSideR(shape, 4);
    expect([context.areaR(shape), context.scaleR()]).toEqual([160, 10]);
    const text = readFileSync(join(binding.out, "index.ts"), "utf8");
    expect(docsBefore(text, "  areaR(")).toContain("@deprecated Use {@link Shape.area}");
    expect(typeCheck(join(binding.out, "index.ts"))).toBe("");
  });
});

test("a shorter name never displaces a released one, or one from the config", async () => {
  const header =
    "int px_a_r(void); int px_a(void); int px_b_r(void); int px_c_r(void); int px_d_r(void); int px_e_r(void);";
  const { facade } = await analyzeHeader(header, { functions: { px_b_r: { name: "bR" }, px_c_r: { name: "d" } } });
  const names = facade.functions.map(({ name, formerName }) => [name, formerName].filter(Boolean).join("="));
  expect(names).toEqual(["aR", "a", "bR", "d", "dR", "e=eR"]);
});

test("a comment above a group calls only some of its functions legacy", async () => {
  const { facade } = await analyzeHeader(`
    /* The preferred routine to use is px_prepare_v2(). The px_prepare() interface is legacy and should be avoided.
     * px_prepare_v3() has more options. */
    int px_prepare(int a);
    int px_prepare_v2(int a);
    int px_prepare_v3(int a);`);
  expect(facade.functions.map(({ call }) => call.deprecated)).toEqual([
    "The header calls it legacy. Use {@link prepareV2}.",
    undefined,
    undefined,
  ]);
});
