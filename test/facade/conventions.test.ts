// Idioms whose generated code does more than its signature shows.
import { afterEach, expect, test } from "vitest";
import { typeCheck } from "../support/index.js";
import { collect, trackedLibrary } from "./tracked.js";

const { lib, binding } = await trackedLibrary(
  `
  typedef struct lib_bus lib_bus;
  typedef void (*lib_listener)(int value, void *user);
  typedef struct { int (*adjust)(int value); } lib_hooks;
  typedef struct { int code, line; char message[32]; } lib_error;
  lib_bus *lib_bus_new(void);
  lib_bus *lib_bus_parse(const char *text, lib_error *error);
  lib_bus *lib_bus_load(const char *path, char *errbuf, size_t errbuf_size);
  void lib_bus_free(lib_bus *bus);
  bool lib_bus_save(lib_bus *bus, int ok, lib_error *error);
  void lib_bus_on(lib_bus *bus, int topic, lib_listener listener, void *user);
  void lib_bus_off(lib_bus *bus, int topic, lib_listener listener);
  void lib_bus_set_hooks(lib_bus *bus, const lib_hooks *hooks);
  void lib_bus_emit(lib_bus *bus, int topic, int value);
  double lib_render(void (*fill)(float *samples, size_t count), int frames);`,
  `
  #include <stdio.h>
  struct lib_bus { lib_listener listeners[2]; lib_hooks hooks; };
  lib_bus *lib_bus_new(void) { return tracked_alloc(sizeof(lib_bus)); }
  lib_bus *lib_bus_parse(const char *t, lib_error *e) { if (*t) return lib_bus_new(); *e = (lib_error){ 4, 12, "empty" }; return NULL; }
  lib_bus *lib_bus_load(const char *p, char *b, size_t n) { snprintf(b, n, "no %s", p); return NULL; }
  void lib_bus_free(lib_bus *b) { tracked_free(b); }
  bool lib_bus_save(lib_bus *b, int ok, lib_error *e) { if (!ok) *e = (lib_error){ 5, 0, "full" }; return ok; }
  void lib_bus_on(lib_bus *b, int t, lib_listener l, void *u) { b->listeners[t] = l; }
  void lib_bus_off(lib_bus *b, int t, lib_listener l) { if (b->listeners[t] == l) b->listeners[t] = NULL; }
  void lib_bus_set_hooks(lib_bus *b, const lib_hooks *h) { b->hooks = *h; }
  void lib_bus_emit(lib_bus *b, int t, int v) { if (b->listeners[t]) b->listeners[t](b->hooks.adjust ? b->hooks.adjust(v) : v, NULL); }
  double lib_render(void (*fill)(float *, size_t), int frames) { float s[2] = { 1, 2 }; fill(s, 2); return s[0] + s[1]; }`,
  { async: "*" },
);

afterEach(() => expect([lib.live(), lib.faults()]).toEqual([0, 0]));

test("the façade type-checks", () => {
  expect(typeCheck(binding.out)).toBe("");
});

test("a listener is removed by the closure that added it, and by no other", () => {
  using bus = new lib.Bus();
  const heard = [];
  const listener = (value) => heard.push(value);
  bus.on(0, listener);
  bus.on(1, listener);
  bus.off(0, listener);
  bus.off(1, () => {});
  bus.emit(0, 10);
  bus.emit(1, 11);
  expect(heard).toEqual([11]);
});

test("a table of closures given as a plain object lives as long as the handle", async () => {
  using bus = new lib.Bus();
  const heard = [];
  bus.on(0, (value) => heard.push(value));
  bus.setHooks({ adjust: (value) => value * 2 });
  await collect(undefined, 3);
  bus.emit(0, 4);
  expect(heard).toEqual([8]);
});

test("what a closure writes to an array of numbers reaches C", () => {
  expect(lib.render((samples) => void samples.fill(2.5, 1), 2)).toBe(3.5);
});

test("an error struct gives the code and the message, and can be passed for more", () => {
  expect(() => lib.Bus.parse("")).toThrow(expect.objectContaining({ code: 4, libraryMessage: "empty" }));
  const details = new lib.LibError();
  expect(() => lib.Bus.parse("", details)).toThrow(lib.NativeError);
  expect(details.line).toBe(12);
  using bus = lib.Bus.parse("x");
  expect(bus.save(1)).toBeUndefined();
  expect(() => bus.save(0)).toThrow(expect.objectContaining({ code: 5, libraryMessage: "full" }));
});

test("a buffer for the message is provided", async () => {
  expect(() => lib.Bus.load("a.bus")).toThrow(expect.objectContaining({ libraryMessage: "no a.bus" }));
  await expect(lib.Bus.loadAsync("b.bus")).rejects.toThrow("no b.bus");
});
