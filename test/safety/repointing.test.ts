// Setting the pointers of a struct that lies in the library's memory.
import { describe, expect, test } from "vitest";
import { guessesOf } from "../../src/inspect/guesses.js";
import { collect, trackedLibrary } from "../facade/tracked.js";
import { analyzeHeader, typeCheck } from "../support/index.js";

const HEADER = `
  typedef struct { int *marks; int mark_count; short *levels; } lib_style;
  typedef struct lib_layer { int id; lib_style style; char *name; uint8_t *pixels; size_t pixels_size; float *shared; struct lib_layer *next; } lib_layer;
  typedef struct lib_image lib_image;
  lib_image *lib_image_new(void);
  void lib_image_free(lib_image *image);
  lib_layer *lib_image_get_top(lib_image *image);
  int lib_image_total(const lib_image *image);
  void lib_image_invert(lib_image *image);
  void lib_image_remove_second(lib_image *image);
  int lib_image_points_at(lib_image *image, const float *array);
  int lib_image_scan(lib_image *image, void (*on_row)(int row));
  typedef struct { uint8_t *start, *end; } lib_range;
  typedef struct lib_box lib_box;
  lib_box *lib_box_new(void);
  lib_range *lib_box_get_range(lib_box *box);
  int lib_box_size(const lib_box *box);
  void lib_box_free(lib_box *box);
  typedef struct lib_painter lib_painter;
  lib_painter *lib_painter_new(lib_image *image);
  void lib_painter_set_layer(lib_painter *painter, lib_layer *layer);
  void lib_painter_paint(lib_painter *painter);
  void lib_painter_free(lib_painter *painter);
  typedef struct { void *datasamples; char *unit; int kind; } lib_trace;
  lib_trace *lib_current_trace(void);
  int lib_pack(lib_trace *trace);
  void lib_shrink(lib_trace *trace);`;

const { lib, binding } = await trackedLibrary(
  HEADER,
  `struct lib_image { lib_layer *top; };
  static lib_layer *layer(int id, lib_layer *next) {
    lib_layer *made = tracked_alloc(sizeof *made);
    *made = (lib_layer){ id, { tracked_alloc(8), 2, tracked_alloc(2) }, tracked_text("own"), tracked_alloc(2), 2, NULL, next };
    return made;
  }
  static void drop(lib_layer *l) {
    if (l->pixels_size != 2 || l->style.mark_count != 2) fault_count++;
    tracked_free(l->style.marks), tracked_free(l->style.levels), tracked_free(l->name), tracked_free(l->pixels), tracked_free(l);
  }
  lib_image *lib_image_new(void) { lib_image *made = tracked_alloc(sizeof *made); made->top = layer(1, layer(2, NULL)); return made; }
  void lib_image_free(lib_image *image) { for (lib_layer *l = image->top; l; l = l->next) drop(l); tracked_free(image); }
  lib_layer *lib_image_get_top(lib_image *image) { return image->top; }
  int lib_image_total(const lib_image *image) {
    int total = 0;
    for (lib_layer *l = image->top; l; l = l->next) {
      total += 100 * l->id;
      for (size_t i = 0; i < l->pixels_size; i++) total += l->pixels[i];
    }
    return total;
  }
  void lib_image_invert(lib_image *image) { for (size_t i = 0; i < image->top->pixels_size; i++) image->top->pixels[i] ^= 255; }
  void lib_image_remove_second(lib_image *image) { lib_layer *l = image->top->next; image->top->next = l->next; drop(l); }
  int lib_image_points_at(lib_image *image, const float *array) { return image->top->shared == array; }
  int lib_image_scan(lib_image *image, void (*on_row)(int)) { image->top->pixels[0] = 9; on_row(0); return image->top->pixels[1]; }
  struct lib_box { lib_range range; uint8_t *own; };
  lib_box *lib_box_new(void) { lib_box *b = tracked_alloc(sizeof *b); b->own = tracked_alloc(4); b->range = (lib_range){ b->own, b->own + 4 }; return b; }
  lib_range *lib_box_get_range(lib_box *b) { return &b->range; }
  int lib_box_size(const lib_box *b) { return b->range.end - b->range.start; }
  void lib_box_free(lib_box *b) { fault_count += b->range.start != b->own || lib_box_size(b) != 4; tracked_free(b->own), tracked_free(b); }
  struct lib_painter { lib_layer *layer; };
  lib_painter *lib_painter_new(lib_image *image) { lib_painter *p = tracked_alloc(sizeof *p); p->layer = image->top; return p; }
  void lib_painter_set_layer(lib_painter *p, lib_layer *l) { p->layer = l; }
  void lib_painter_paint(lib_painter *p) { p->layer->pixels[0] = p->layer->pixels[1] + 1; }
  void lib_painter_free(lib_painter *p) { tracked_free(p); }
  lib_trace *lib_current_trace(void) { static lib_trace only; return &only; }
  int lib_pack(lib_trace *trace) {
    int first = *(int *)trace->datasamples + strlen(trace->unit);
    free(trace->datasamples), free(trace->unit);
    *trace = (lib_trace){ 0 };
    return first;
  }
  void lib_shrink(lib_trace *trace) { trace->datasamples = realloc(trace->datasamples, 4); }`,
  { classes: { lib_layer: { fields: { shared: { freed: false } } } } },
);

function withImages(use) {
  const live = lib.live();
  {
    using a = new lib.Image();
    using b = new lib.Image();
    use(a, b);
  }
  expect([lib.live(), lib.faults()]).toEqual([live, 0]);
}

describe("the library's pointer is put back before the release", () => {
  test("in place of data, and the array and C's copy follow each other until then", () =>
    withImages((image) => {
      const [top, pixels] = [image.getTop(), Uint8Array.of(1, 2, 3)];
      Object.assign(top, { name: "first", pixels });
      top.name = "second";
      expect([top.name, image.total()]).toEqual(["second", 306]);
      pixels[0] = 11;
      expect([top.pixels[0], image.total()]).toEqual([11, 316]);
      image.invert();
      expect([...pixels, ...top.pixels]).toEqual([244, 253, 252, 244, 253, 252]);
    }));

  test("in place of an object of JavaScript's or of another owner's", () =>
    withImages((a, b) => {
      using mine = new lib.Layer({ id: 7, next: a.getTop().next });
      a.getTop().next = mine;
      b.getTop().next.next = a.getTop();
      expect([a.total(), b.total()]).toEqual([1000, 1300]);
    }));

  test("in place of a whole struct", () =>
    withImages((a, b) => {
      a.getTop().style = b.getTop().style;
      b.getTop().next.style = new lib.Style({ marks: Int32Array.of(4, 5, 6), levels: Int16Array.of(1) });
      expect([...b.getTop().next.style.marks]).toEqual([4, 5, 6]);
    }));

  test("in place of a start and an end that were laid out in one block", () =>
    withImages(() => {
      for (const end of [Uint8Array.of(3), new Uint8Array(0)]) {
        using box = new lib.Box();
        Object.assign(box.getRange(), { start: Uint8Array.of(1, 2), end });
        expect(box.size()).toBe(2);
      }
    }));

  test("by the collector too", async () => {
    const live = lib.live();
    (() => Object.assign(new lib.Image().getTop(), { pixels: new Uint8Array(9), next: new lib.Layer() }))();
    await collect(() => lib.live() === live);
    expect([lib.live(), lib.faults()]).toEqual([live, 0]);
  });
});

describe("an array and C's copy follow each other", () => {
  test("around a closure", () =>
    withImages((image) => {
      const pixels = new Uint8Array(3);
      image.getTop().pixels = pixels;
      expect(image.scan(() => pixels.set([pixels[0] + 1], 1))).toBe(10);
    }));

  test("in the calls of an object that was made from the owner, or keeps the struct", () =>
    withImages((a, b) => {
      const [first, second] = [new Uint8Array(2), new Uint8Array(2)];
      a.getTop().pixels = first;
      b.getTop().pixels = second;
      using painter = new lib.Painter(a);
      first[1] = 4;
      painter.paint();
      painter.setLayer(b.getTop());
      second[1] = 6;
      painter.paint();
      expect([first[0], second[0]]).toEqual([5, 7]);
    }));
});

test("a function that removes parts is refused while one of them is not the library's", () =>
  withImages((image) => {
    const top = image.getTop();
    const second = top.next;
    top.next = new lib.Layer({ id: 5 });
    expect(() => image.removeSecond()).toThrow(/while Layer.next points to.*freed: false/);
    top.next = second;
    image.removeSecond();
    expect(image.total()).toBe(100);
  }));

test("C may free or resize what it is given, in any call", async () => {
  const [trace, samples] = [lib.currentTrace(), new Int32Array(1000).fill(7)];
  Object.assign(trace, { datasamples: samples, unit: "mm" });
  expect(lib.pack(trace)).toBe(9);
  Object.assign(trace, { datasamples: samples, unit: "m" });
  lib.shrink(trace);
  samples.fill(1);
  expect(lib.pack(trace)).toBe(8);
  await collect();
  expect(samples.every((each) => each === 1)).toBe(true);
});

test("the config settles the guess, and is refused where it cannot act", async () => {
  withImages((image) => {
    const shared = Float32Array.of(1);
    image.getTop().shared = shared;
    expect(image.pointsAt(shared)).toBeTruthy();
  });
  const guesses = async (fields) => {
    const header = `#include <stddef.h>\n#include <stdint.h>\n${HEADER}`;
    const { facade } = await analyzeHeader(header, { classes: { lib_trace: { fields } } });
    return guessesOf(facade).flatMap(({ about, assumes }) =>
      /^lib_trace/.test(about) && /may free/.test(assumes) ? about : [],
    );
  };
  expect(await guesses({})).toEqual(["lib_trace.datasamples", "lib_trace.unit"]);
  expect(await guesses({ unit: { freed: true } })).toEqual(["lib_trace.datasamples"]);
  await expect(guesses({ kind: { freed: true } })).rejects.toThrow(/no pointer to data/);
  expect(typeCheck(binding.out)).toBe("");
});
