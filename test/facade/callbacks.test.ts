import { constants } from "node:os";
import { afterEach, describe, expect, test } from "vitest";
import { typeCheck } from "../support/index.js";
import { collect, trackedLibrary } from "./tracked.js";

// Too many for a gate, and not for a closure. On arm64 the back end adds some of its own.
const MOST_DOUBLES = `${Array(62).fill("double").join(", ")}
  #ifndef __aarch64__
  , double, double
  #endif
`;

const { lib, binding } = await trackedLibrary(
  `
  typedef struct lib_bus lib_bus;
  typedef int (*lib_listener)(lib_bus *bus, const char *text, size_t length, void *user_data);
  lib_bus *lib_bus_new(void);
  void lib_bus_free(lib_bus *bus);
  void lib_bus_set_handler(lib_bus *bus, lib_listener handler, void *user_data);
  void lib_bus_add_listener(lib_bus *bus, lib_listener listener, void *user_data);
  int lib_bus_emit(lib_bus *bus, const char *text);
  int lib_bus_last_answer(lib_bus *bus);
  lib_bus *lib_bus_create_twin(lib_bus *bus);
  /** Returns the number of its turn, or -1 on error, with errno set. */
  int lib_bus_work(lib_bus *bus, int microseconds, int error);
  int lib_foreach(int count, int (*visit)(int index, void *context), void *context);
  int lib_pull(int (*read)(uint8_t *buffer, size_t size, void *user_data), void *user_data);
  void lib_schedule(void (*task)(void *data), void *data, void (*destroy)(void *data));
  void lib_run_scheduled(void);
  void lib_bus_set_mixer(lib_bus *bus, int (*mixer)(${MOST_DOUBLES}));
  int lib_slow_sum(const uint8_t *data, size_t length);`,
  `
  #include <errno.h>
  #include <unistd.h>
  struct lib_bus { lib_listener all[4]; int count, answer, turn, busy; };
  lib_bus *lib_bus_new(void) { lib_bus *b = tracked_alloc(sizeof *b); b->count = 1; return b; }
  void lib_bus_free(lib_bus *b) { tracked_free(b); }
  void lib_bus_set_handler(lib_bus *b, lib_listener l, void *data) { b->all[0] = l; }
  void lib_bus_add_listener(lib_bus *b, lib_listener l, void *data) { b->all[b->count++] = l; }
  int lib_bus_emit(lib_bus *b, const char *t) {
    b->answer = 0;
    for (int i = 0; i < b->count; i++) if (b->all[i]) b->answer += b->all[i](b, t, 2, NULL);
    touch(b);
    return b->answer;
  }
  void lib_bus_set_mixer(lib_bus *b, int (*mixer)(${MOST_DOUBLES})) {}
  int lib_bus_last_answer(lib_bus *b) { return b->answer; }
  lib_bus *lib_bus_create_twin(lib_bus *b) { lib_bus_emit(b, "twin"); return lib_bus_new(); }
  int lib_bus_work(lib_bus *b, int us, int error) {
    if (b->busy++) fault_count++;
    usleep(us);
    b->busy--;
    errno = error;
    return error ? -1 : b->turn++;
  }
  int lib_foreach(int n, int (*visit)(int, void *), void *c) { int s = 0; for (int i = 0; i < n; i++) s += visit(i, c); return s; }
  int lib_pull(int (*read)(uint8_t *, size_t, void *), void *c) { uint8_t b[2] = { 0 }; read(b, 2, c); return b[0] + b[1]; }
  static void (*task)(void *), (*destroy)(void *), *task_data;
  void lib_schedule(void (*t)(void *), void *d, void (*n)(void *)) { task = t; task_data = d; destroy = n; }
  void lib_run_scheduled(void) { task(task_data); destroy(task_data); }
  int lib_slow_sum(const uint8_t *d, size_t n) { usleep(2000); int s = 0; while (n--) s += d[n]; return s; }`,
  { async: ["lib_bus_{work,emit,new}", "lib_slow_sum", "lib_foreach"] },
);

afterEach(() => expect([lib.live(), lib.faults()]).toEqual([0, 0]));

const fail = () => {
  throw new SyntaxError("from the closure");
};

test("the façade type-checks", () => {
  expect(typeCheck(binding.out)).toBe("");
});

describe("closures", () => {
  test("see no user data, and get strings by their length and handles for the while", () => {
    using bus = new lib.Bus();
    const seen = [];
    bus.setHandler((...args) => seen.push(args) && args[0].lastAnswer() + 5);
    expect([bus.emit("hello"), seen[0].slice(1), seen[0][0].disposed]).toEqual([5, ["he"], true]);
  });

  test("can fill a buffer", () => {
    expect(lib.pull((buffer) => buffer.set([3, 4]))).toBe(7);
  });

  test("that are added all live; those that are set live until replaced", async () => {
    using bus = new lib.Bus();
    bus.addListener(() => 10);
    bus.addListener(() => 20);
    for (let n = 0; n < 20_000; n++) bus.setHandler(() => n);
    await collect(undefined, 2);
    expect(bus.emit("ab")).toBe(19_999 + 30);
    bus.setHandler(null);
    expect(bus.emit("ab")).toBe(30);
  });

  test("give their slots back with the call, the handle, or the destroy notification", () => {
    let ran = 0;
    for (let n = 0; n < 9000; n++) {
      using bus = new lib.Bus();
      bus.addListener(() => 1);
      lib.schedule(() => ran++);
      lib.runScheduled();
      ran += lib.foreach(1, () => 1);
    }
    expect(ran).toBe(18_000);
  });

  test("running out of slots is an error that can be recovered from", () => {
    const buses = [];
    // Its parameters leave no room for a gate's address, so each closure takes a slot.
    expect(() => {
      for (let n = 0; n < 9000; n++) buses[buses.push(new lib.Bus()) - 1].setMixer(() => 1);
    }).toThrow(/callback slots/);
    using last = new lib.Bus();
    expect(() => last.setMixer(() => 1)).toThrow(/callback slots/);
    for (const bus of buses) bus.dispose();
    last.setMixer(() => 1);
    expect(lib.foreach(2, () => 1)).toBe(2);
  });

  test("that use their own handle do not keep it from being collected", async () => {
    (() => {
      const bus = new lib.Bus();
      bus.setHandler(() => bus.lastAnswer());
    })();
    await collect(() => lib.live() === 0);
  });
});

describe("an exception", () => {
  test("reaches the caller, and C gets 0", () => {
    using bus = new lib.Bus();
    bus.setHandler(() => 41);
    bus.emit("ab");
    bus.setHandler(fail);
    expect(() => bus.emit("ab")).toThrow(SyntaxError);
    expect(bus.lastAnswer()).toBe(0);
  });

  test("can be caught inside another callback", () => {
    const catching = () => {
      expect(() => lib.foreach(1, fail)).toThrow(SyntaxError);
      return 3;
    };
    expect(lib.foreach(2, catching)).toBe(6);
  });

  test("does not lose what the call made", () => {
    const bus = new lib.Bus();
    bus.setHandler(fail);
    expect(() => bus.createTwin()).toThrow(SyntaxError);
    expect(lib.live()).toBe(1);
    bus.dispose();
  });
});

describe("async twins", () => {
  test("run in order on one handle, with the right errno", async () => {
    using bus = await lib.Bus.newAsync();
    const { EPIPE, EDOM } = constants.errno;
    const calls = [bus.workAsync(9000, 0), bus.workAsync(0, EPIPE), bus.workAsync(0, 0), bus.workAsync(0, EDOM)];
    const outcomes = (await Promise.allSettled(calls)).map(({ value, reason }) => value ?? `errno ${reason.errno}`);
    expect(outcomes).toEqual([0, `errno ${EPIPE}`, 1, `errno ${EDOM}`]);
  });

  test("keep their buffers, and queue past koffi's limit", async () => {
    const calls = Array.from({ length: 400 }, (_, n) => lib.slowSumAsync(new Uint8Array(100).fill(n % 3)));
    globalThis.gc();
    expect(await Promise.all(calls)).toEqual(calls.map((_, n) => (n % 3) * 100));
  });

  test("call closures on this thread, and reject with what those throw", async () => {
    using bus = new lib.Bus();
    expect(await lib.foreachAsync(4, (index) => index)).toBe(6);
    bus.setHandler(fail);
    const [slow, failing] = [lib.slowSumAsync(Uint8Array.of(1)), bus.emitAsync("ab")];
    await expect(failing).rejects.toThrow(SyntaxError);
    expect(await slow).toBe(1);
  });
});
