import { constants } from "node:os";
import { afterEach, describe, expect, test } from "vitest";
import { bind, output, run, writeFiles } from "../support/index.js";
import { poolLibrary } from "./pool.js";
import { collect } from "./tracked.js";

const { lib, ffi } = await poolLibrary();
const { Box, DisposedError, Item, NativeError, Pool, faults, live } = lib;

afterEach(async () => {
  await collect(() => live() === 0);
  expect({ live: live(), faults: faults() }).toEqual({ live: 0, faults: 0 });
});

describe("disposing", () => {
  test("releases once, and later use throws", () => {
    const pool = new Pool();
    expect([pool.disposed, live(), ffi.lib_pool_count(pool.pointer)]).toEqual([false, 1, 0]);
    pool.dispose();
    pool[Symbol.dispose]();
    expect([pool.disposed, live()]).toEqual([true, 0]);
    for (const use of [
      () => pool.count(),
      () => pool.pointer,
      () => pool.share(),
      () => pool.detach(),
      () => new Item(pool, 1),
    ]) {
      expect(use).toThrow(DisposedError);
    }
  });

  test("an object of another class is a TypeError that names the parameter", () => {
    using box = new Box();
    for (const wrong of [box, null, undefined, box.pointer, { pointer: box.pointer }]) {
      expect(() => new Item(wrong, 1)).toThrow(TypeError);
    }
    expect(() => new Item(box, 1)).toThrow("lib_item_new: pool must be a Pool, not an instance of Box");
    expect(() => new lib.Label()).toThrow("Label has no constructor");
  });

  test("an owned NULL throws, with errno", () => {
    using pool = new Pool();
    expect(() => new Item(pool, -1)).toThrow(NativeError);
    expect(() => new Item(pool, -1)).toThrow(
      expect.objectContaining({ function: "lib_item_new", errno: constants.errno.EDOM }),
    );
  });

  test("a subclass is built, shared and released like its base", () => {
    class Named extends Pool {
      label = "mine";
    }
    using named = new Named();
    using shared = named.share();
    using item = new Item(shared, 3);
    expect([shared instanceof Named, shared.label, item.value()]).toEqual([true, "mine", 3]);
  });
});

describe("parents", () => {
  test("are unusable at once, and released after their last child", () => {
    const pool = new Pool();
    const [first, second] = [new Item(pool, 1), pool.itemNew(2)];
    pool.dispose();
    expect(() => pool.count()).toThrow(DisposedError);
    first.dispose();
    expect([second.value(), live()]).toEqual([2, 2]);
    second.dispose();
    expect(live()).toBe(0);
  });

  test("a copy needs the original's parent, not the original", () => {
    const pool = new Pool();
    const original = new Item(pool, 5);
    using copy = original.copy();
    original.dispose();
    pool.dispose();
    expect([live(), copy.value()]).toEqual([2, 5]);
  });

  test("forgotten ones are collected after their children", async () => {
    (() => {
      for (let n = 0; n < 50; n++) new Item(new Pool(), n).copy();
    })();
    expect(live()).toBe(150);
    await collect(() => live() === 0);
    expect(live()).toBe(0);
  });

  test("the config can make a child independent", async () => {
    const other = (await poolLibrary({ classes: { lib_item: { independent: true } } })).lib;
    const pool = new other.Pool();
    const item = new other.Item(pool, 1);
    pool.dispose();
    expect(other.live()).toBe(1);
    item.dispose();
  });
});

describe("a borrowed result", () => {
  test("is never released, and throws once its owner is disposed", () => {
    const pool = new Pool();
    pool.getLabel().dispose();
    const label = pool.getLabel();
    expect([label.number(), live()]).toEqual([7, 1]);
    expect(() => label.detach()).toThrow("is borrowed");
    pool.dispose();
    expect([label.disposed, live()]).toEqual([true, 0]);
    expect(() => label.number()).toThrow(DisposedError);
  });

  test("keeps its owner reachable", async () => {
    const label = (() => new Pool().getLabel())();
    await collect();
    expect([label.number(), live()]).toEqual([7, 1]);
  });
});

describe("a consumed argument", () => {
  test("is released by what took it, which then needs its parent", () => {
    const [pool, box] = [new Pool(), new Box()];
    const item = new Item(pool, 4);
    const shared = item.share();
    box.add(item);
    expect(shared.value()).toBe(4);
    expect(() => box.add(item)).toThrow("is borrowed");
    item.dispose();
    pool.dispose();
    expect([box.sum(), live()]).toEqual([4, 3]);
    box.dispose();
    expect([shared.disposed, live()]).toEqual([true, 0]);
  });

  test("that the call destroys is gone", () => {
    using box = new Box();
    expect([box.finish(), box.disposed, live()]).toEqual([0, true, 0]);
    expect(() => box.sum()).toThrow(DisposedError);
  });
});

describe("share, detach and adopt", () => {
  test("the last reference releases", () => {
    const pool = new Pool();
    const shared = pool.share();
    expect(() => pool.detach()).toThrow("is shared");
    pool.dispose();
    pool.dispose();
    expect([shared.count(), live()]).toEqual([0, 1]);
    shared.dispose();
    expect(live()).toBe(0);
  });

  test("a detached pointer is left alone until it is adopted", async () => {
    const pointer = (() => new Pool().detach())();
    await collect();
    expect(live()).toBe(1);
    Pool.adopt(pointer).dispose();
    expect(live()).toBe(0);
    expect(() => Pool.adopt(null)).toThrow(TypeError);
  });
});

describe("a call under way", () => {
  test("holds a handle that its callback disposes", () => {
    const pool = new Pool();
    let during = -1;
    pool.visit(() => {
      pool.dispose();
      new Box().dispose();
      during = live();
    });
    expect([during, live()]).toEqual([1, 0]);
  });

  test("holds a handle that is disposed while it runs on another thread", async () => {
    const pool = new Pool();
    const calls = [pool.slowAsync(30), pool.slowAsync(1)];
    pool.dispose();
    expect(live()).toBe(1);
    expect([await Promise.all(calls), live()]).toEqual([[30, 1], 0]);
    await expect(pool.slowAsync(1)).rejects.toThrow(DisposedError);
  });
});

describe("in a process of its own", async () => {
  const { dir } = await bind({
    header: "typedef struct cell cell;\ncell *cell_new(void);\nvoid cell_free(cell *c);",
    source: "#include <stdlib.h>\nvoid *cell_new(void) { return malloc(64); }\nvoid cell_free(void *c) { free(c); }",
    options: { format: "js" },
  });
  const program = (name: string, body: string) => {
    writeFiles(dir, { [name]: `import { Cell, trackLeaks, undisposed } from "./generated/lib/index.js";\n${body}` });
    return ["--expose-gc", name];
  };

  test("a million create-and-dispose cycles leave memory flat", () => {
    const body = `
      const after = (cycles) => { for (let n = 0; n < cycles; n++) new Cell().dispose(); gc(); return process.memoryUsage(); };
      const [start, end] = [after(200_000), after(1_000_000)];
      console.log(JSON.stringify([end.heapUsed - start.heapUsed, end.rss - start.rss]));`;
    const [heap, resident] = JSON.parse(output(process.execPath, program("cycles.js", body), { cwd: dir }));
    expect(heap).toBeLessThan(1_000_000);
    // A leak of the cells alone would be 80 MB.
    expect(resident).toBeLessThan(30_000_000);
  });

  test("the debug mode reports what was never disposed, with where it was made", () => {
    const args = program("leak.js", "function careless() { return new Cell(); }\ncareless();\nnew Cell().dispose();");
    expect(run(process.execPath, args, { cwd: dir }).stderr).toBe("");
    const { stderr } = run(process.execPath, args, { cwd: dir, env: { GEN_FACADE_DEBUG: "1" } });
    expect(stderr.match(/a Cell was never disposed/g)).toHaveLength(1);
    expect(stderr).toMatch(/at careless .*leak\.js:2/);
  });

  test("trackLeaks hears of collected objects, and undisposed lists them", () => {
    const body = `
      trackLeaks((leak) => console.log(leak.className, leak.collected));
      (() => new Cell())();
      while (!undisposed()[0].collected) { gc(); await new Promise(setImmediate); }`;
    expect(output(process.execPath, program("track.js", body), { cwd: dir })).toBe("Cell true\n");
  });
});
