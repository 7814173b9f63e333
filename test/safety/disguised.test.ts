// Objects that C passes as `void *`, as `char *`, or by value.
import { afterEach, expect, test } from "vitest";
import { collect, trackedLibrary } from "../facade/tracked.js";
import { typeCheck } from "../support/index.js";

const HEADER = `
  void *lib_engine_create(void);
  int lib_engine_destroy(void *engine);
  int lib_engine_terminate(void *engine);
  int lib_engine_speed(void *engine);
  void lib_engine_set_hook(void *engine, void (*hook)(void *user), void *user);
  void lib_engine_run(void *engine);
  void *lib_job_new(void *engine, int priority);
  void lib_job_free(void *job);
  int lib_job_step(void *job);
  int lib_job_resize(void *job, size_t size);
  void *lib_channel(void *, int kind);
  int lib_close(void *c);
  int lib_flush(void *c);
  void *lib_counter_new(void);
  void lib_counter_destroy(void **counter_p);
  int lib_counter_next(void *counter);

  typedef char *lib_cord;
  lib_cord lib_cord_new(const char *text);
  lib_cord lib_cord_dup(const lib_cord cord);
  lib_cord lib_cord_cat(lib_cord cord, const char *text);
  lib_cord lib_cord_find(lib_cord cord, int letter);
  size_t lib_cord_len(const lib_cord cord);
  size_t lib_total(lib_cord *cords, int count);
  void lib_cord_free(lib_cord cord);
  typedef char *lib_tag;
  lib_tag lib_intern(const char *text);
  int lib_hash(lib_tag tag);
  void lib_forget(lib_tag tag);

  typedef struct { const char *text; size_t size; } lib_label;
  lib_label lib_label_new(const char *text);
  lib_label lib_label_from(const char *text);
  lib_label lib_get_default_label(void);
  size_t lib_label_size(lib_label label);
  void lib_label_free(lib_label label);
  typedef struct { uint8_t *pixels; int width; } lib_picture;
  lib_picture lib_load_picture(int width);
  void lib_picture_resize(lib_picture *picture, int width);
  void lib_unload_picture(lib_picture picture);
  typedef struct { void *block; } lib_blob;
  lib_blob lib_encode(int value);
  void lib_blob_free(lib_blob *blob);
  typedef struct { void *block; } lib_token;
  lib_token lib_issue(void);
  void lib_revoke(lib_token token);
  void lib_spend(lib_token token);
  typedef struct { int kind; const void *data[2]; } lib_spot;
  lib_spot lib_origin(void);
  int lib_kind_of(lib_spot spot);
  void lib_neighbours(lib_spot spot, lib_spot **found, unsigned *count);
  void lib_dispose_spots(lib_spot *spots);`;
const SOURCE = `
  typedef struct { void *engine; void (*hook)(void *); } object;
  static void *made_in(void *engine) { object *o = tracked_alloc(sizeof *o); o->engine = engine; return o; }
  static int use(void *o) { touch(o); touch(((object *)o)->engine); return 1; }
  void *lib_engine_create(void) { return made_in(NULL); }
  int lib_engine_destroy(void *e) { tracked_free(e); return 0; }
  int lib_engine_terminate(void *e) { return lib_engine_destroy(e); }
  int lib_engine_speed(void *e) { touch(e); return 7; }
  void lib_engine_set_hook(void *e, void (*hook)(void *), void *user) { ((object *)e)->hook = hook; }
  void lib_engine_run(void *e) { ((object *)e)->hook(NULL); }
  void *lib_job_new(void *e, int size) { return made_in(e); }
  void lib_job_free(void *j) { use(j); tracked_free(j); }
  int lib_job_resize(void *j, size_t size) { return use(j) * size; }
  int lib_job_step(void *j) { return use(j); }
  void *lib_channel(void *e, int kind) { return made_in(e); }
  int lib_close(void *c) { lib_job_free(c); return 0; }
  int lib_flush(void *c) { return use(c); }
  void *lib_counter_new(void) { return tracked_alloc(sizeof(int)); }
  void lib_counter_destroy(void **p) { tracked_free(*p); *p = NULL; }
  int lib_counter_next(void *c) { return ++*(int *)c; }

  lib_cord lib_cord_new(const char *text) { return tracked_text(text); }
  lib_cord lib_cord_dup(const lib_cord c) { return tracked_text(c); }
  lib_cord lib_cord_cat(lib_cord c, const char *text) {
    char *longer = strcat(strcpy(tracked_alloc(strlen(c) + strlen(text) + 1), c), text);
    tracked_free(c);
    return longer;
  }
  lib_cord lib_cord_find(lib_cord c, int letter) { return strchr(c, letter); }
  size_t lib_cord_len(const lib_cord c) { return strlen(c); }
  size_t lib_total(lib_cord *all, int n) { size_t sum = 0; while (n--) touch(all[n]), sum += strlen(all[n]); return sum; }
  void lib_cord_free(lib_cord c) { tracked_free(c); }
  lib_tag lib_intern(const char *text) { return tracked_text(text); }
  int lib_hash(lib_tag tag) { touch(tag); return *tag; }
  void lib_forget(lib_tag tag) { tracked_free(tag); }

  lib_label lib_label_new(const char *text) { return (lib_label){ tracked_text(text), strlen(text) }; }
  lib_label lib_label_from(const char *text) { return (lib_label){ "view", 4 }; }
  lib_label lib_get_default_label(void) { return (lib_label){ "none", 4 }; }
  size_t lib_label_size(lib_label label) { return label.size; }
  void lib_label_free(lib_label label) { tracked_free((void *)label.text); }
  lib_picture lib_load_picture(int width) { return (lib_picture){ tracked_alloc(width), width }; }
  void lib_picture_resize(lib_picture *p, int width) { tracked_free(p->pixels); *p = lib_load_picture(width); }
  void lib_unload_picture(lib_picture p) { tracked_free(p.pixels); }
  lib_blob lib_encode(int value) { return (lib_blob){ tracked_alloc(4) }; }
  void lib_blob_free(lib_blob *blob) { tracked_free(blob->block); }
  lib_token lib_issue(void) { return (lib_token){ tracked_alloc(4) }; }
  void lib_revoke(lib_token token) { tracked_free(token.block); }
  void lib_spend(lib_token token) { lib_revoke(token); }
  lib_spot lib_origin(void) { return (lib_spot){ 3 }; }
  int lib_kind_of(lib_spot spot) { return spot.kind; }
  void lib_neighbours(lib_spot spot, lib_spot **found, unsigned *count) { *found = tracked_alloc(sizeof spot); *count = 1; }
  void lib_dispose_spots(lib_spot *spots) { tracked_free(spots); }`;
const { lib, ffi, binding } = await trackedLibrary(HEADER, SOURCE, {
  async: ["lib_job_step", "lib_channel", "lib_label_*", "lib_close"],
  classes: { lib_tag: { release: "lib_forget" }, lib_token: { release: "lib_revoke" } },
  functions: { lib_spend: { params: { token: { ownership: "consumed" } } } },
});

afterEach(async () => {
  await collect(() => lib.live() === 0);
  expect({ live: lib.live(), faults: lib.faults() }).toEqual({ live: 0, faults: 0 });
});

test("a `void *` with a releaser has a class, and outlives what is made from it", async () => {
  const [job, channel] = [new lib.Engine().jobNew(1), await lib.Channel.createAsync(new lib.Engine(), 0)];
  await collect();
  expect([job.step(), await job.stepAsync(), channel.flush(), lib.flush(channel)]).toEqual([1, 1, 1, 1]);
  expect(job.resize(5)).toBe(5);
  using counter = new lib.Counter();
  expect([counter.next(), counter.next()]).toEqual([1, 2]);
  expect(() => lib.Job.new(counter, 1)).toThrow("must be an Engine");
});

test("each object keeps its own closure", async () => {
  const engines = [new lib.Engine(), new lib.Engine()];
  const seen = [];
  for (const [index, engine] of engines.entries()) engine.setHook(() => seen.push(index));
  await collect();
  for (const engine of engines) engine.run();
  expect(seen).toEqual([0, 1]);
});

test("any function that ends one leaves it ended", async () => {
  const [engine, memory, other, counter] = [
    new lib.Engine(),
    lib.engineCreate(),
    lib.engineCreate(),
    new lib.Counter(),
  ];
  const channel = new lib.Channel(engine, 0);
  await lib.closeAsync(channel);
  engine.terminate();
  lib.engineTerminate(memory);
  lib.engineTerminate(other.pointer);
  lib.counterDestroy(counter);
  expect([engine, memory, channel, counter].filter((each) => !each.disposed)).toEqual([]);
  other.dispose();
});

test("a raw pointer that is made from one keeps the collector from it", async () => {
  const job = lib.jobNew(lib.engineCreate().pointer, 1);
  const address = lib.engineCreate().pointer;
  const channel = lib.channel(address, 0);
  await collect();
  expect([lib.jobStep(job), lib.flush(channel)]).toEqual([1, 1]);
  lib.close(channel);
  ffi.lib_engine_destroy(address);
});

test("a `char *` with a constructor and a releaser has a class", () => {
  const first = new lib.Cord("ab");
  using longer = first.cat("cd");
  using copy = longer.dup();
  expect([first.disposed, `${longer}`, copy.len(), `${longer.find(99)}`]).toEqual([true, "abcd", 4, "cd"]);
  expect(lib.total([longer, copy])).toBe(8);
  expect(() => lib.total(["ab"])).toThrow("must be a Cord");
  expect([lib.cordNew("text"), lib.cordLen, lib.cordCat]).toEqual(["text", undefined, undefined]);
});

test("the config makes a class of any `char *`", () => {
  using tag = new lib.Tag("a");
  expect(tag.hash()).toBe(97);
});

test("a struct that comes by value is released once, by dispose() or by its releaser", async () => {
  const [label, other] = [lib.labelNew("abc"), await lib.labelNewAsync("de")];
  expect(label).toEqual({ text: "abc", size: 3n });
  expect(await lib.labelSizeAsync(label)).toBe(3);
  label.dispose();
  label.dispose();
  lib.labelFree(other);
  other.dispose();
  expect(lib.live()).toBe(0);
  expect(() => lib.labelSize(label)).toThrow(lib.DisposedError);
  expect(() => lib.labelFree(other)).toThrow(lib.DisposedError);
  expect(() => lib.labelFree({ text: "mine", size: 4 })).toThrow("JavaScript's memory");
});

test("one that may be lent has no dispose()", () => {
  expect([lib.getDefaultLabel().dispose, lib.labelFrom("a").dispose]).toEqual([undefined, undefined]);
});

test("one with a class is released as it then is, by value or by pointer", () => {
  using picture = lib.loadPicture(2);
  picture.resize(5);
  expect(picture.width).toBe(5);
  lib.unloadPicture(lib.loadPicture(1));
  expect(() => lib.unloadPicture({ pixels: new Uint8Array(1) })).toThrow("JavaScript's memory");
  lib.encode(1).dispose();
});

test("the collector leaves it alone, since a copy may be in use", async () => {
  const copy = { ...lib.issue() };
  await collect();
  expect(lib.live()).toBe(1);
  lib.revoke(copy);
});

test("the config names its releaser, and what consumes it", () => {
  lib.issue().dispose();
  using token = lib.issue();
  lib.spend(token);
  expect(token.disposed).toBe(true);
});

test("a releaser of its arrays leaves a struct usable by value", () => {
  expect(lib.kindOf(lib.origin())).toBe(3);
});

test("the code type-checks", () => {
  expect(typeCheck(`${binding.out}/index.ts`)).toBe("");
});
