// NULL can be said for every pointer, with no config.
import { join } from "node:path";
import { expect, test } from "vitest";
import { trackedLibrary } from "../facade/tracked.js";
import { bind, typeCheck, writeFiles } from "../support/index.js";

const PARAMS = {
  handle: "lib_box *box",
  text: "const char *name",
  wide: "const wchar_t *name",
  counted: "const char *text, size_t len",
  bytes: "const uint8_t *data, size_t size",
  key: "const uint8_t key[4]",
  strings: "const char *const *names, int count",
  closure: "int (*visit)(int)",
  point: "const lib_point *point",
  points: "const lib_point *points, size_t count",
  boxes: "lib_box *const *boxes, size_t count",
};
const firstName = (params) => /\(\*(\w+)|(\w+)(?:\[4\]|,|$)/.exec(params).slice(1).join("");
const each = (line) =>
  Object.entries(PARAMS)
    .map(([kind, params]) => line(`int lib_try_${kind}(double x, ${params})`, firstName(params)))
    .join("\n");

const { lib, binding } = await trackedLibrary(
  `#include <wchar.h>
  typedef struct lib_box lib_box;
  typedef struct { int x, y; } lib_point;
  typedef struct { const char *name; lib_box *box; int (*hook)(int); void *extra; } lib_setup;
  lib_box *lib_box_new(const char *name, lib_box *model);
  void lib_box_free(lib_box *box);
  int lib_box_depth(lib_box *box);
  int lib_gaps(const char *const *names, int count);
  int lib_mix(const double *a, const double *b, size_t n);
  int lib_pointers_in(const lib_setup *setup);
  int lib_by_value(lib_point point);
  int lib_first(int count, ...);
  ${each((head) => `${head};`)}`,
  `#include <stdarg.h>
  struct lib_box { int depth; };
  lib_box *lib_box_new(const char *name, lib_box *model) {
    lib_box *box = tracked_alloc(sizeof *box);
    box->depth = model ? model->depth + 1 : 0;
    return box;
  }
  void lib_box_free(lib_box *box) { tracked_free(box); }
  int lib_box_depth(lib_box *box) { return box ? box->depth : -1; }
  int lib_gaps(const char *const *names, int count) { int gaps = 0; while (count--) gaps += !names[count]; return gaps; }
  int lib_mix(const double *a, const double *b, size_t n) { return b ? 0 : n; }
  int lib_pointers_in(const lib_setup *s) { return !!s->name + !!s->box + !!s->hook + !!s->extra; }
  int lib_by_value(lib_point point) { return point.x; }
  int lib_first(int count, ...) { va_list args; va_start(args, count); return !va_arg(args, void *); }
  ${each((head, name) => `${head} { return ${name} ? 1 : 42; }`)}`,
  { async: "lib_try_*", functions: { lib_box_new: { name: "make", class: false } } },
);
const { nullptr } = lib;
const nameOf = (kind) => `try${kind[0].toUpperCase()}${kind.slice(1)}`;

test.each(Object.keys(PARAMS))("%s", async (kind) => {
  expect(lib[nameOf(kind)](0, nullptr)).toBe(42);
  expect(await lib[`${nameOf(kind)}Async`](0, nullptr)).toBe(42);
  expect(() => lib[nameOf(kind)](0, null)).toThrow(/not null\. .* pass the nullptr that this binding exports/);
  expect(() => lib[nameOf(kind)](0, undefined)).toThrow(TypeError);
});

test("as a parent, a receiver, an item, one of two arrays and a variable argument", () => {
  using box = lib.make(nullptr, nullptr);
  expect([box.depth(), lib.Box.prototype.depth.call(nullptr)]).toEqual([0, -1]);
  expect(lib.gaps(["a", nullptr, "b"])).toBe(1);
  expect(lib.mix(new Float64Array(3), nullptr)).toBe(3);
  expect(lib.first(1, nullptr)).toBe(1);
});

test("in fields", () => {
  using box = lib.make("a", nullptr);
  const setup = new lib.Setup({ name: "a", box, hook: () => 0, extra: new Uint8Array(1) });
  const count = () => (setup.pointersIn ? setup.pointersIn() : lib.pointersIn(setup));
  expect(count()).toBe(4);
  Object.assign(setup, { name: nullptr, box: nullptr, hook: nullptr, extra: nullptr });
  expect(count()).toBe(0);
});

test("not where C takes no pointer", () => {
  expect(() => lib.tryText(nullptr, "a")).toThrow("must be a number, not nullptr");
  expect(() => lib.byValue(nullptr)).toThrow("not nullptr");
});

test("it type-checks for pointers only", () => {
  const calls = Object.keys(PARAMS).map(
    (kind) => `lib.${nameOf(kind)}(0, lib.nullptr);\n// @ts-expect-error\nlib.${nameOf(kind)}(0, null);`,
  );
  writeFiles(binding.out, {
    "use.ts": `import * as lib from "./index.js";
      ${calls.join("\n")}
      new lib.Setup({ name: lib.nullptr, box: lib.nullptr, hook: lib.nullptr, extra: lib.nullptr });
      lib.Box.prototype.depth.call(lib.nullptr);
      lib.tryClosure(0, (value) => value + 1);
      // @ts-expect-error
      lib.tryText(lib.nullptr, "a");`,
  });
  expect(typeCheck(binding.out)).toBe("");
});

test("a library's own nullptr keeps its name", async () => {
  const own = await bind({
    header: "int px_nullptr(void); int px_length(const char *text);",
    source: "int px_nullptr(void) { return 3; } int px_length(const char *text) { return text ? 1 : -1; }",
  });
  const px = await own.index();
  expect([px.nullptr(), px.length(px.nullptr_)]).toEqual([3, -1]);
  expect(() => px.length(null)).toThrow("pass the nullptr_ that");
  expect(typeCheck(join(own.out))).toBe("");
});
