// No status is lost, and what one function gives, the next takes.
import { expect, test } from "vitest";
import { trackedLibrary } from "../facade/tracked.js";
import { typeCheck } from "../support/index.js";

const { lib, binding } = await trackedLibrary(
  `#define LIB_EOF 1
  #define LIB_OK 0
  #define LIB_ERR_BROKEN (-2)
  #define LIB_ERR_BUSY (-3)
  #define LIB_ERR_RANGE 7
  #define LIB_KIT_VERSION 3
  #define LIB_NO_PORT ((lib_port)-1)
  typedef struct lib_tape lib_tape;
  typedef void *lib_port;
  typedef struct {
    char *inner;
    int format; /* Must be LIB_KIT_VERSION. */
    int parts;
  } lib_kit;
  typedef struct { unsigned struct_size; int cores; } lib_machine;
  typedef int (*lib_hook)(void);
  typedef struct { int level; const char *name; lib_hook hook; } lib_setup;
  typedef struct { int (*measure)(lib_tape *tape, const char *text); const char *(*title)(void); void (*missing)(void); } lib_tools;
  typedef struct { const lib_tools *(*GetTools)(int version); } lib_entry;
  const char *lib_last_error(void);
  int lib_halve(int number, int *half);
  lib_tape *lib_tape_open(const char *, int *, size_t *);
  int lib_tape_close(lib_tape *tape);
  void lib_tape_discard(lib_tape *tape);
  int lib_tape_pop_number(lib_tape *tape, int *number);
  /** Returns 0 on success. */
  int lib_tape_rewind(lib_tape *tape);
  /** Returns 0 on success. */
  int lib_tape_jam(lib_tape *tape);
  lib_port lib_port_create(int number);
  void lib_port_destroy(lib_port port);
  int lib_kit_begin(lib_kit *kit, int parts);
  void lib_kit_free(lib_kit *kit);
  void lib_get_machine(lib_machine *out);
  lib_setup lib_usual_setup(void);
  lib_setup *lib_setup_new(void);
  void lib_setup_free(lib_setup *setup);
  int lib_weigh(int extra, lib_setup setup);
  lib_hook lib_set_hook(lib_hook hook);
  int lib_ring(void);
  const lib_entry *lib_get_entry(void);`,
  `#include <errno.h>
  struct lib_tape { int left, saves; };
  static const char *message;
  const char *lib_last_error(void) { return message; }
  int lib_halve(int number, int *half) { *half = number / 2; return number % 2 ? LIB_ERR_RANGE : number == 8 ? 20 : 0; }
  lib_tape *lib_tape_open(const char *name, int *code, size_t *at) {
    if (!strcmp(name, "locked")) errno = EACCES;
    if (name[0] != '/') return *code = 44, *at = 5, NULL;
    lib_tape *tape = tracked_alloc(sizeof *tape);
    *tape = (lib_tape){ 3, name[1] != '!' };
    return tape;
  }
  int lib_tape_close(lib_tape *tape) { if (!tape->saves) return LIB_ERR_BUSY; tracked_free(tape); return 0; }
  void lib_tape_discard(lib_tape *tape) { tracked_free(tape); }
  int lib_tape_pop_number(lib_tape *tape, int *number) { return tape->left < 0 ? LIB_ERR_BROKEN : tape->left ? (*number = tape->left--, 0) : LIB_EOF; }
  int lib_tape_rewind(lib_tape *tape) { return -1; }
  int lib_tape_jam(lib_tape *tape) { tape->left = -1; message = "jammed"; return -1; }
  lib_port lib_port_create(int number) { return number < 0 ? LIB_NO_PORT : tracked_alloc(1); }
  void lib_port_destroy(lib_port port) { tracked_free(port); }
  int lib_kit_begin(lib_kit *kit, int parts) { if (kit->format != 3) return LIB_ERR_BUSY; kit->inner = tracked_text(""); kit->parts = parts; return 0; }
  void lib_kit_free(lib_kit *kit) { if (kit->inner) tracked_free(kit->inner); }
  void lib_get_machine(lib_machine *out) { if (out->struct_size == sizeof *out) out->cores = 6; }
  lib_setup lib_usual_setup(void) { return (lib_setup){ 100, "usual" }; }
  lib_setup *lib_setup_new(void) { return tracked_alloc(sizeof(lib_setup)); }
  void lib_setup_free(lib_setup *setup) { tracked_free(setup); }
  int lib_weigh(int extra, lib_setup setup) { return extra + setup.level + strlen(setup.name) + (setup.hook ? setup.hook() : 0); }
  static lib_hook current;
  lib_hook lib_set_hook(lib_hook hook) { lib_hook old = current; current = hook; return old; }
  int lib_ring(void) { return current(); }
  static int measure(lib_tape *tape, const char *text) { return tape->left + strlen(text); }
  static const char *title(void) { return "tools"; }
  static const lib_tools *get_tools(int version) { static const lib_tools tools = { measure, title }; return &tools; }
  const lib_entry *lib_get_entry(void) { static const lib_entry entry = { get_tools }; return &entry; }`,
  { async: "lib_tape_open" },
);

const open = (name = "/") => lib.Tape.open(name).result;

function thrownBy(call) {
  try {
    call();
  } catch (error) {
    return error;
  }
  throw new Error("nothing was thrown");
}

test("the generated code type-checks", () => {
  expect(typeCheck(binding.out)).toBe("");
});

test("a positive error throws among negative ones, and a twin gives any other status", () => {
  expect([lib.halve(6), thrownBy(() => lib.halve(7)).code]).toEqual([3, 7]);
  expect(lib.halveWithStatus(8)).toEqual({ result: 20, half: 4 });
});

test("what a failed call wrote reaches the exception", () => {
  const { code, outputs } = thrownBy(() => open("x"));
  expect([code, Object.values(outputs)]).toEqual([44, [5n]]);
});

test("a pool thread's earlier errno does not", async () => {
  const errnos = (name) =>
    Promise.all(Array.from({ length: 16 }, () => lib.Tape.openAsync(name).catch(({ errno }) => errno)));
  expect(new Set(await errnos("locked"))).toEqual(new Set([13]));
  expect(new Set(await errnos("x"))).toEqual(new Set([0]));
});

test("nor does an earlier failure's message", () => {
  using tape = open();
  const messages = [tape.jam, tape.rewind, tape.jam].map((call) => thrownBy(call.bind(tape)).libraryMessage);
  expect(messages).toEqual(["jammed", undefined, "jammed"]);
});

test("reading to the end needs no catch, and a fault still throws", () => {
  using tape = open();
  expect(Array.from({ length: 4 }, () => tape.tryPopNumber())).toEqual([3, 2, 1, null]);
  expect(thrownBy(() => tape.popNumber()).code).toBe(1);
  thrownBy(() => tape.jam());
  expect(thrownBy(() => tape.tryPopNumber()).code).toBe(-2);
});

test("a close that fails throws, and only discard then touches the handle", () => {
  const live = lib.live();
  const [good, bad] = [open(), open("/!")];
  good.close();
  expect([thrownBy(() => bad.close()).code, good.disposed, bad.disposed]).toEqual([-3, true, true]);
  bad.dispose();
  expect(lib.live()).toBe(live + 1);
  bad.discard();
  expect([lib.live(), lib.faults()]).toEqual([live, 0]);
  expect(() => bad.discard()).toThrow(lib.DisposedError);
});

test("an invalid handle throws", () => {
  expect(() => new lib.Port(-1)).toThrow(lib.NativeError);
  new lib.Port(1).dispose();
  expect(lib.faults()).toBe(0);
});

test("a struct starts with its version or size", () => {
  const live = lib.live();
  const kit = new lib.Kit();
  kit.begin(4);
  expect([kit.parts, thrownBy(() => new lib.Kit({ format: 0 }).begin(4)).code, lib.getMachine().cores]).toEqual([
    4, -3, 6,
  ]);
  kit.dispose();
  expect(lib.live()).toBe(live);
});

test("options take strings and closures, and one that is returned by value is accepted", () => {
  using setup = new lib.Setup();
  setup.name = "four";
  setup.hook = () => 30;
  expect([lib.weigh(1, setup), lib.weigh(0, { ...lib.usualSetup(), name: "ab" })]).toEqual([35, 102]);
});

test("a hook that a setter returns can be set again", () => {
  lib.setHook(() => 1);
  const first = lib.setHook(() => 2);
  lib.setHook(first);
  expect(lib.ring()).toBe(1);
});

test("a table of function pointers has a method for each", () => {
  using tape = open();
  const tools = lib.getEntry().callGetTools(1);
  expect([tools.callMeasure(tape, "ab"), tools.callTitle()]).toEqual([5, "tools"]);
  expect(() => tools.callMissing()).toThrow(/Tools.callMissing has no function to call/);
});
