// Objects that change hands in arrays, by address, under a flag, or several at once.
import { afterEach, expect, test } from "vitest";
import { collect, trackedLibrary } from "../facade/tracked.js";
import { analyzeHeader, typeCheck } from "../support/index.js";

const HEADER = `
  typedef struct lib_part lib_part;
  typedef struct lib_tray lib_tray;
  typedef struct lib_note lib_note;
  typedef struct lib_stream lib_stream;
  typedef struct { int size; int *digits; } lib_number;
  lib_part *lib_part_new(void);
  void lib_part_free(lib_part *part);
  int lib_part_count(const lib_part *part);
  /** The array stays yours, but ownership of its elements passes to the new part. */
  lib_part *lib_part_create_group(size_t count, lib_part **members);
  lib_part *lib_part_create_set(lib_part **members, int count);
  lib_part *lib_part_create_copies(lib_part **members, int count);
  void lib_part_destroy_all(lib_part **parts, size_t count);
  void lib_part_free_pair(lib_part *a, lib_part *b);
  lib_tray *lib_tray_new(void);
  void lib_tray_free(lib_tray *tray);
  void lib_tray_append_parts(lib_tray *tray, lib_part **parts, size_t count);
  void lib_tray_set_lid(lib_tray *tray, lib_part *lid, bool take_ownership);
  void lib_tray_set_label(lib_tray *tray, uint8_t *data, size_t size, int free_data);
  void lib_tray_weigh(lib_tray *tray, lib_part *part, int mode);

  lib_note *lib_note_new(void);
  void lib_note_destroy(lib_note **note_p);
  int lib_note_post(lib_note **self_p, lib_tray *to);
  /** Takes ownership of the note, and nullifies the caller's reference. */
  void lib_tray_pin(lib_tray *tray, lib_note **note_p);
  void lib_tray_burn(lib_tray *tray, lib_note **note);
  int lib_tray_get_note(lib_tray *tray, lib_note **note_p);

  lib_stream *lib_stream_open(const char *name);
  /** Reading moves the internal pointer. */
  int lib_stream_read(lib_stream *stream);
  /**
   * Gives access to a descriptor. Seeking moves the internal pointer.
   * @return the stream that was opened
   */
  lib_stream *lib_stream_from_fd(int fd);
  void lib_stream_keep(lib_stream *stream);
  void lib_stream_free(lib_stream *stream);
  lib_tray *lib_tray_open_from_stream(lib_stream *);
  lib_part *lib_part_load(int closeio, lib_stream *io);
  /** @param last whether to free the stream afterwards */
  lib_part *lib_part_parse(lib_stream *input, int last);

  void lib_number_init(lib_number *number);
  void lib_number_clear(lib_number *number);
  void lib_number_clear_multi(lib_number *number, ...);

  void lib_free(void *memory);
  short *lib_load_samples(int *count);
  void lib_unload_samples(short *samples);
  int *lib_make_indices(void);
  void lib_destroy_indices(int *indices, int count);
  char **lib_split(const char *text);
  void libfreesplit(char **lines, int count);`;
const SOURCE = `
  #include <stdarg.h>
  struct lib_part { int count; lib_part *members[4]; };
  struct lib_tray { lib_part *parts; lib_stream *stream; };
  #define NEW(type) tracked_alloc(sizeof(type))
  lib_part *lib_part_new(void) { return NEW(lib_part); }
  void lib_part_free(lib_part *p) { for (int i = 0; i < p->count; i++) lib_part_free(p->members[i]); tracked_free(p); }
  int lib_part_count(const lib_part *p) { touch(p); return p->count; }
  static lib_part *adding(lib_part *p, lib_part **all, int n) { while (n--) p->members[p->count++] = *all++; return p; }
  lib_part *lib_part_create_group(size_t n, lib_part **all) { return adding(lib_part_new(), all, n); }
  lib_part *lib_part_create_set(lib_part **all, int n) { return adding(lib_part_new(), all, n); }
  lib_part *lib_part_create_copies(lib_part **all, int n) { return lib_part_new(); }
  void lib_part_destroy_all(lib_part **all, size_t n) { while (n--) lib_part_free(all[n]); }
  void lib_part_free_pair(lib_part *a, lib_part *b) { lib_part_free(a); lib_part_free(b); }
  lib_tray *lib_tray_new(void) { lib_tray *t = NEW(lib_tray); t->parts = lib_part_new(); return t; }
  void lib_tray_free(lib_tray *t) { lib_part_free(t->parts); if (t->stream) tracked_free(t->stream); tracked_free(t); }
  void lib_tray_append_parts(lib_tray *t, lib_part **all, size_t n) { adding(t->parts, all, n); }
  void lib_tray_set_lid(lib_tray *t, lib_part *lid, bool take) { if (take) adding(t->parts, &lid, 1); }
  void lib_tray_set_label(lib_tray *t, uint8_t *data, size_t size, int free_data) { fault_count += free_data; }
  void lib_tray_weigh(lib_tray *t, lib_part *part, int mode) { lib_tray_set_lid(t, part, mode); }
  lib_note *lib_note_new(void) { return NEW(int); }
  void lib_note_destroy(lib_note **p) { if (*p) tracked_free(*p); else fault_count++; *p = NULL; }
  int lib_note_post(lib_note **p, lib_tray *to) { lib_note_destroy(p); return 0; }
  void lib_tray_pin(lib_tray *t, lib_note **p) { lib_note_destroy(p); }
  void lib_tray_burn(lib_tray *t, lib_note **p) { lib_note_destroy(p); }
  int lib_tray_get_note(lib_tray *t, lib_note **p) { *p = NULL; return 0; }
  lib_stream *lib_stream_open(const char *name) { return NEW(int); }
  lib_stream *lib_stream_from_fd(int fd) { return NEW(int); }
  int lib_stream_read(lib_stream *s) { touch(s); return 1; }
  void lib_stream_keep(lib_stream *s) {}
  void lib_stream_free(lib_stream *s) { tracked_free(s); }
  lib_tray *lib_tray_open_from_stream(lib_stream *s) { lib_tray *t = lib_tray_new(); t->stream = s; return t; }
  lib_part *lib_part_load(int closeio, lib_stream *s) { if (closeio) tracked_free(s); return lib_part_new(); }
  lib_part *lib_part_parse(lib_stream *s, int last) { return lib_part_load(last, s); }
  void lib_number_init(lib_number *n) { n->digits = NEW(int); }
  void lib_number_clear(lib_number *n) { tracked_free(n->digits); }
  void lib_number_clear_multi(lib_number *n, ...) {
    va_list all;
    for (va_start(all, n); n; n = va_arg(all, lib_number *)) lib_number_clear(n);
    va_end(all);
  }
  void lib_free(void *memory) { fault_count++; }
  short *lib_load_samples(int *count) { *count = 2; return NEW(int); }
  void lib_unload_samples(short *samples) { tracked_free(samples); }
  int *lib_make_indices(void) { return NEW(int); }
  void lib_destroy_indices(int *indices, int count) { tracked_free(indices); }
  char **lib_split(const char *text) { return NULL; }
  void libfreesplit(char **lines, int count) { fault_count++; }`;
const functions = {
  lib_part_create_set: { params: { members: { ownership: "consumed" } } },
  lib_tray_burn: { params: { note: { ownership: "consumed" } } },
  lib_tray_weigh: { params: { part: { ownership: "consumed", when: "mode" } } },
};
const async = ["lib_part_create_group", "lib_part_load", "lib_note_post", "lib_part_destroy_all"];
const { lib, binding } = await trackedLibrary(HEADER, SOURCE, { functions, async });
const { Part, Tray, Note, Stream } = lib;

afterEach(async () => {
  await collect(() => lib.live() === 0);
  expect({ live: lib.live(), faults: lib.faults() }).toEqual({ live: 0, faults: 0 });
});

test.each(["createGroup", "createGroupAsync", "createSet"])("%s takes over the items of an array", async (name) => {
  const parts = [new Part(), new Part()];
  const whole = await Part[name](parts);
  expect([whole.count(), parts[0].count()]).toEqual([2, 0]);
  expect(parts[1].detach()).toBeTypeOf("bigint");
  expect(() => Part.createGroup([parts[0]])).toThrow("is borrowed");
  whole.dispose();
  expect(parts[0].disposed).toBe(true);
  parts[0].dispose();
});

test("items stay the caller's with no evidence, and are not released again where they may have been added", () => {
  using part = new Part();
  Part.createCopies([part]).dispose();
  using tray = new Tray();
  tray.appendParts([part]);
  expect(part.count()).toBe(0);
});

test("one object cannot be given twice in a list", () => {
  using part = new Part();
  expect(() => Part.createGroup([part, part])).toThrow("the same object twice");
  expect(part.disposed).toBe(false);
});

test("a releaser of several leaves none alive", async () => {
  const parts = Array.from({ length: 5 }, () => new Part());
  lib.partDestroyAll(parts.slice(0, 2));
  await lib.partDestroyAllAsync([parts[2]]);
  parts[3].freePair(parts[4]);
  const numbers = [new lib.LibNumber(), new lib.LibNumber(), new lib.LibNumber()];
  numbers[0].clearMulti(numbers[1], numbers[2]);
  expect([...parts, ...numbers].filter((each) => !each.disposed)).toEqual([]);
});

test("an object that is passed by its address is given up", async () => {
  using tray = new Tray();
  const notes = Array.from({ length: 4 }, () => new Note());
  notes[0].post(tray);
  await notes[1].postAsync(tray);
  tray.pin(notes[2]);
  tray.burn(notes[3]);
  expect(notes.filter((each) => !each.disposed)).toEqual([]);
  expect(tray.getNote).toHaveLength(0);
});

test.each([0, 1])("a flag of %i says whether an argument is taken over", async (flag) => {
  const streams = [new Stream("a"), new Stream("b"), new Stream("c")];
  Part.load(flag, streams[0]).dispose();
  (await Part.loadAsync(flag, streams[1])).dispose();
  Part.parse(streams[2], flag).dispose();
  expect(streams.map((each) => each.disposed)).toEqual(Array(3).fill(flag === 1));
  const [tray, lid, load] = [new Tray(), new Part(), new Part()];
  tray.setLid(lid, flag === 1);
  tray.weigh(load, flag);
  expect(lid.count()).toBe(0);
  tray.dispose();
  expect([lid.disposed, load.disposed]).toEqual([flag === 1, flag === 1]);
});

test("a number whose comment only speaks of an object's end is no flag", async () => {
  const { ownership } = await analyzeHeader(`
    typedef struct link link;
    typedef struct entry entry;
    link *link_new(void);
    void link_free(link *link);
    void entry_free(entry *entry);
    /** @param seconds If set to 0, the entry lasts until the link is deleted. */
    entry *entry_new(link *link, int seconds);`);
  expect([...ownership.functions.values()].filter(({ flagged }) => flagged)).toEqual([]);
});

test("a flag never gives JavaScript's memory away", () => {
  using tray = new Tray();
  tray.setLabel(new Uint8Array(2), 0);
  expect(() => tray.setLabel(new Uint8Array(2), 1)).toThrow("freeData cannot be set");
});

test("a counted stream that is opened as something else is not released again", () => {
  using stream = new Stream("a");
  Tray.openFromStream(stream).dispose();
});

test("a comment on an internal pointer does not make a new object borrowed", () => {
  lib.streamFromFd(0).dispose();
  expect(lib.live()).toBe(0);
});

test("a releaser of arrays takes only the library's", () => {
  expect(lib.loadSamples()).toEqual(new Int16Array(2));
  expect(lib.unloadSamples).toBeUndefined();
  expect(() => lib.destroyIndices(new Int32Array(1), 1)).toThrow("a NativeMemory or a pointer");
  lib.destroyIndices(lib.makeIndices(), 1);
  expect(() => lib.libfreesplit(["a"], 1)).toThrow("a NativeMemory or a pointer");
});

test("the code type-checks", () => {
  expect(typeCheck(`${binding.out}/index.ts`)).toBe("");
});

test.each([
  [{ part: { when: "mode" } }, 'Add `ownership: "consumed"`'],
  [{ part: { ownership: "consumed", when: "tray" } }, "no integer or boolean parameter tray"],
  [{ mode: { when: 0 } }, "when"],
])("%j is refused", async (params, message) => {
  const header = `#include <stdbool.h>\n#include <stdint.h>\n#include <stddef.h>\n${HEADER}`;
  const { diagnostics } = await analyzeHeader(header, { functions: { lib_tray_weigh: { params } } }).catch(
    (error) => error,
  );
  expect(`${diagnostics[0].message} ${diagnostics[0].hint}`).toContain(message);
});
