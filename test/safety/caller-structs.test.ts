// Structs that the caller may allocate: filled in before their initialiser, freed through their address, or freed in part.
import { expect, test, vi } from "vitest";
import { collect, trackedLibrary } from "../facade/tracked.js";
import { bind, typeCheck, writeFiles } from "../support/index.js";

const STREAM = `typedef struct { int level, mode; const char *label; void *state; } lib_stream;
  int lib_pack_init(lib_stream *stream);
  int lib_pack_end(lib_stream *stream);
  int lib_unpack_init(lib_stream *stream);
  int lib_unpack_end(lib_stream *stream);
  int lib_run(lib_stream *stream);
  int lib_last_end(void);`;
const STREAM_SOURCE = `static int last_end;
  static int start(lib_stream *s, int mode) { if (!s->level) return -1; s->mode = mode; s->state = tracked_alloc(8); return 0; }
  int lib_pack_init(lib_stream *s) { return start(s, 1); }
  int lib_unpack_init(lib_stream *s) { return start(s, 2); }
  int lib_pack_end(lib_stream *s) { tracked_free(s->state); last_end = 1; return 0; }
  int lib_unpack_end(lib_stream *s) { tracked_free(s->state); last_end = 2; return 0; }
  int lib_run(lib_stream *s) { return s->level * 10 + s->mode + (s->label ? strlen(s->label) * 100 : 0); }
  int lib_last_end(void) { return last_end; }`;

const TRACKS = `typedef struct Track { int rate; struct Track *next; } Track;
  typedef struct { int size; Track *tracks; } Album;
  Track *trk_init(Track *track);
  void trk_free(Track **pptrack);
  Album *alb_init(Album *album);
  void alb_free(Album **ppalbum, int free_private);
  void alb_add(Album *album, Track *track);
  int lib_read_album(Album **ppalbum, int rate);`;

const { lib, ffi, binding } = await trackedLibrary(
  `${STREAM}
  ${TRACKS}
  typedef struct { int type; } lib_note;
  typedef struct { char *record; int record_len; lib_note *notes, *cover; } lib_page;
  lib_page *lib_page_new(void);
  void lib_page_free(lib_page *page);
  void lib_page_free_notes(lib_page *page);
  typedef struct lib_image lib_image;
  lib_image *lib_image_new(void);
  void lib_image_free(lib_image *image);
  lib_note *lib_image_get_palette(lib_image *image);
  void lib_image_free_palette(lib_image *image);`,
  `${STREAM_SOURCE}
  Track *trk_init(Track *t) { if (!t) return tracked_alloc(sizeof *t); t->rate = 0; return t; }
  void trk_free(Track **t) { tracked_free(*t); *t = NULL; }
  Album *alb_init(Album *a) {
    if (!a) return tracked_alloc(sizeof *a);
    while (a->tracks) { Track *t = a->tracks; a->tracks = t->next; tracked_free(t); }
    return a;
  }
  void alb_free(Album **a, int free_private) { fault_count += free_private; tracked_free(alb_init(*a)); *a = NULL; }
  void alb_add(Album *a, Track *t) { t->next = a->tracks; a->tracks = t; }
  int lib_read_album(Album **a, int rate) { *a = alb_init(NULL); alb_add(*a, trk_init(NULL)); (*a)->tracks->rate = rate; return 0; }

  static lib_note *note(int type) { lib_note *n = tracked_alloc(sizeof *n); n->type = type; return n; }
  lib_page *lib_page_new(void) { lib_page *p = tracked_alloc(sizeof *p); *p = (lib_page){ "a\\0\\xff", 3, note(1), note(2) }; return p; }
  void lib_page_free_notes(lib_page *p) { if (p->notes) tracked_free(p->notes); p->notes = NULL; }
  void lib_page_free(lib_page *p) { lib_page_free_notes(p); tracked_free(p->cover); tracked_free(p); }
  struct lib_image { lib_note *palette; };
  lib_image *lib_image_new(void) { return tracked_alloc(sizeof(lib_image)); }
  lib_note *lib_image_get_palette(lib_image *i) { return i->palette ? i->palette : (i->palette = note(3)); }
  void lib_image_free_palette(lib_image *i) { if (i->palette) tracked_free(i->palette); i->palette = NULL; }
  void lib_image_free(lib_image *i) { lib_image_free_palette(i); tracked_free(i); }`,
  { facts: false, prefix: "lib_" },
);

function leavingNothing(work) {
  const before = lib.live();
  work();
  expect([lib.live(), lib.faults()]).toEqual([before, 0]);
}

test("a struct can be filled in and then initialised, and is cleared by that initialiser's twin", () => {
  expect(() => lib.Stream.packInit()).toThrow(lib.NativeError);
  for (const [init, mode] of [
    ["packInit", 1],
    ["unpackInit", 2],
  ]) {
    leavingNothing(() => {
      using stream = lib.Stream.uninitialized({ label: "ab" });
      expect(() => stream[init]()).toThrow(lib.NativeError);
      stream.level = 4;
      expect(stream[init]().run()).toBe(240 + mode);
      expect(() => stream.packInit()).toThrow("has been initialised already");
    });
    expect(lib.lastEnd()).toBe(mode);
  }
  expect(binding.read("index.ts")).toContain("`Stream.uninitialized(fields).packInit(…)`");
});

test("one that was never initialised is not cleared, and a forgotten one is", async () => {
  leavingNothing(() => {
    using stream = lib.Stream.uninitialized({ level: 3 });
    expect(stream.run()).toBe(30);
  });
  const before = lib.live();
  (() => void lib.Stream.uninitialized({ level: 1 }).packInit())();
  expect(lib.live()).toBe(before + 1);
  await collect(() => lib.live() === before);
  expect(lib.live()).toBe(before);
});

test("an initialiser that the config says reads its struct is still paired with what clears it", async () => {
  const functions = { "lib_*_init": { params: { stream: { direction: "inout" } } } };
  const { lib } = await trackedLibrary(STREAM, STREAM_SOURCE, { functions });
  const stream = lib.Stream.uninitialized({ level: 1 });
  stream.unpackInit();
  stream.dispose();
  expect([lib.lastEnd(), lib.live(), lib.faults()]).toEqual([2, 0, 0]);
});

test("a releaser that takes a `T **` releases what the library allocated", () => {
  leavingNothing(() => {
    using track = lib.trkInit(lib.nullptr);
    using album = lib.readAlbum(7).ppalbum;
    expect([track.rate, album.tracks.rate]).toEqual([0, 7]);
  });
  leavingNothing(() => {
    using track = lib.trkInit(lib.nullptr);
    lib.trkFree(track);
    expect(track.disposed).toBe(true);
  });
  leavingNothing(() => {
    using album = lib.albInit(lib.nullptr);
    using track = lib.trkInit(lib.nullptr);
    lib.albAdd(album, track);
    track.rate = 2;
    expect(album.tracks.rate).toBe(2);
  });
});

test("the collector leaves such an object to a program that frees it by hand", async () => {
  const before = lib.live();
  const pointer = (() => lib.trkInit(lib.nullptr).pointer)();
  await collect();
  ffi.trk_free([pointer]);
  expect([lib.live(), lib.faults()]).toEqual([before, 0]);
});

test("one that is freed by hand through a cell is not freed again by its object", () => {
  for (const cellOf of [(pointer) => [pointer], (pointer) => BigUint64Array.of(pointer)])
    leavingNothing(() => {
      using track = lib.trkInit(lib.nullptr);
      lib.trkFree(cellOf(track.pointer));
    });
});

test("a struct of JavaScript's never reaches that releaser", () => {
  leavingNothing(() => {
    const own = new lib.Track({ rate: 5 });
    lib.trkInit(own).dispose();
    expect(own.rate).toBe(0);
    expect(() => lib.trkFree(own)).toThrow("JavaScript's memory");
    expect(() => lib.trkFree(new lib.Album())).toThrow("must be a Track");
  });
  const before = lib.live();
  const album = lib.albInit(lib.nullptr);
  lib.albAdd(album, new lib.Track());
  album.dispose();
  expect([lib.live(), lib.faults()]).toEqual([before + 1, 0]);
});

test("where the code shows that a holder frees its item, a struct of JavaScript's is refused", async () => {
  vi.stubEnv("GEN_FACADE_LEARN", undefined);
  const learnt = await bind({
    header: TRACKS,
    source: `#include <stdlib.h>
      #include "lib.h"
      Track *trk_init(Track *t) { return t ? t : calloc(1, sizeof *t); }
      void trk_free(Track **t) { free(*t); *t = NULL; }
      Album *alb_init(Album *a) { return a ? a : calloc(1, sizeof *a); }
      void alb_free(Album **a, int free_private) { free((*a)->tracks); free(*a); *a = NULL; }
      void alb_add(Album *a, Track *t) { a->tracks = t; }
      int lib_read_album(Album **a, int rate) { return -1; }`,
    options: { prefix: "lib_" },
  });
  const lib = await learnt.index();
  using album = lib.albInit(lib.nullptr);
  expect(() => lib.albAdd(album, new lib.Track())).toThrow("JavaScript's memory");
  expect(album.tracks).toBe(null);
  lib.albAdd(album, lib.trkInit(lib.nullptr));
});

test("an object that was borrowed for a part ends when that part is freed", () => {
  leavingNothing(() => {
    using page = new lib.Page();
    const { notes, cover } = page;
    page.freeNotes();
    expect(() => notes.type).toThrow(lib.DisposedError);
    expect([cover.type, page.notes]).toEqual([2, null]);

    using image = new lib.Image();
    const palette = image.getPalette();
    image.freePalette();
    expect(() => palette.type).toThrow(lib.DisposedError);
    expect(image.getPalette().type).toBe(3);

    using album = lib.readAlbum(7).ppalbum;
    const first = album.tracks;
    lib.albInit(album);
    expect(() => first.rate).toThrow(lib.DisposedError);
  });
});

test("a counted field of characters can be read as bytes", () => {
  using page = new lib.Page();
  expect(() => page.record).toThrow(TypeError);
  expect([...page.recordBytes]).toEqual([97, 0, 255]);
});

test("the façade type-checks, and an object's pointer is not its address", () => {
  writeFiles(binding.out, {
    "use.ts": `import { nullptr, Stream, trkFree, trkInit } from "./index.js";
      export const stream: Stream = Stream.uninitialized({ level: 1 }).packInit();
      const track = trkInit(nullptr)!;
      trkFree(track);
      // @ts-expect-error
      trkFree(track.pointer);`,
  });
  expect(typeCheck(binding.out)).toBe("");
});
