// The lifetime rules where several of them meet.
import { setTimeout as sleep } from "node:timers/promises";
import { afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { typeCheck } from "../support/index.js";
import { nodeLibrary } from "./nodes.js";
import { collect } from "./tracked.js";

const { lib, binding } = await nodeLibrary({ classes: { lib_block: { independent: true } } });
const { Block, DisposedError, Font, Node, Shell, live } = lib;

afterEach(async () => {
  await collect(() => live() === 0);
  expect({ live: live(), faults: lib.faults() }).toEqual({ live: 0, faults: 0 });
});

const fail = () => {
  throw new SyntaxError("from the closure");
};
const disposeAll = (...objects) => {
  for (const each of objects) each.dispose();
};

test("the façade type-checks", () => {
  expect(typeCheck(binding.out)).toBe("");
});

describe("handles that need each other", () => {
  test("a child that its parent keeps lives as long as the parent can reach it", () => {
    const parent = new Node();
    const [kept, other] = [parent.createChild(), parent.createChild()];
    parent.setPeer(kept);
    disposeAll(kept, parent);
    expect([other.check(), live()]).toEqual([1, 3]);
    other.dispose();
    expect(live()).toBe(0);
  });

  test("a ring goes when the last thing that leads to it lets go", () => {
    using outside = new Node();
    const [a, b] = [new Node(), new Node()];
    a.setPeer(b);
    b.setPeer(a);
    a.dispose();
    expect(b.check()).toBe(1);
    outside.setPeer(b);
    b.dispose();
    expect([outside.check(), live()]).toEqual([1, 3]);
    outside.setPeer(null);
    expect(live()).toBe(1);
  });

  test("a forgotten ring is collected", () => {
    const [a, b] = [new Node(), new Node()];
    a.setPeer(b);
    b.setPeer(a);
  });

  test("the context of a release outlives even an independent handle", () => {
    const node = new Node();
    using _block = new Block(node);
    node.dispose();
    expect(live()).toBe(2);
  });
});

// Quadratic work at this size takes minutes.
describe.each([
  ["first to last", (nodes) => nodes],
  ["last to first", (nodes) => nodes.reverse()],
])("30,000 handles, disposed %s", (_, inOrder) => {
  test.each([
    ["a chain of children", (previous) => previous.createChild()],
    ["a list that is linked both ways", (previous) => befriend(previous, new Node())],
    ["a hub and its spokes", (_, first) => befriend(first, new Node())],
    ["a parent that keeps its children", (_, first) => befriend(first, first.createChild())],
  ])("%s", (_, next) => {
    const nodes = [new Node()];
    while (nodes.length < 30_000) nodes.push(next(nodes.at(-1), nodes[0]));
    for (const node of inOrder(nodes)) node.dispose();
    expect(live()).toBe(0);
  });
});

function befriend(a, b) {
  a.addFriend(b);
  b.addFriend(a);
  return b;
}

describe("copies and counted references", () => {
  test("a copy keeps what its original kept", () => {
    const [original, peer] = [new Node(), new Node()];
    original.setPeer(peer);
    original.setHook(() => 5);
    using copy = original.copy();
    disposeAll(original, peer);
    expect([copy.check(), copy.fire(0), live()]).toEqual([1, 5, 2]);
  });

  test("what is set through one reference lasts as long as any, or until it is replaced", () => {
    const [first, glyph] = [new Font(), new Node()];
    first.setGlyph(glyph);
    const second = first.ref();
    using third = second.ref();
    disposeAll(first, glyph);
    expect([third.check(), live()]).toEqual([1, 2]);
    const next = new Node();
    second.setGlyph(next);
    disposeAll(second, next);
    expect([third.check(), live()]).toEqual([1, 2]);
  });
});

describe("changing hands", () => {
  test("an adopted handle stays usable when its children go", () => {
    using whole = new Node();
    const part = new Node();
    const child = part.createChild();
    whole.addPart(part, 1);
    child.dispose();
    expect(part.check()).toBe(1);
  });

  test("a long chain of adoptions keeps every closure, and can be used from its far end", () => {
    const first = new Node();
    first.setHook(() => 3);
    let last = first;
    for (let n = 0; n < 20_000; n++) {
      const next = new Node();
      next.addPart(last, 1);
      last = next;
    }
    expect(first.fire(0)).toBe(3);
    last.dispose();
    expect([first.disposed, live()]).toEqual([true, 0]);
  });

  test("the child of a consumed handle needs what consumed it", () => {
    const node = new Node();
    using child = node.createChild();
    new Shell(node).dispose();
    expect([node.disposed, child.check(), live()]).toEqual([true, 1, 3]);
  });

  test("detached and adopted again, it has its parents, children and closures", async () => {
    const parent = new Node();
    const before = parent.createChild();
    const child = before.createChild();
    before.setHook(() => 9);
    const pointer = before.detach();
    await collect(undefined, 1);
    const after = Node.adopt(pointer);
    expect(after.fire(0)).toBe(9);
    disposeAll(parent, after);
    expect([child.check(), live()]).toEqual([1, 3]);
    child.dispose();
  });

  test("what a constructor may have taken over can be used as long as the new object", async () => {
    const functions = { lib_shell_new: { params: { node: { ownership: "unknown" } } } };
    const other = (await nodeLibrary({ functions, strict: false })).lib;
    const node = new other.Node();
    const shell = new other.Shell(node);
    expect(node.check()).toBe(1);
    shell.dispose();
    expect([node.disposed, other.live(), other.faults()]).toEqual([true, 0, 0]);
  });

  test("a refused argument leaves a handle with its owner", async () => {
    using whole = new Node();
    using part = new Node();
    expect(() => whole.addPart(part, 300)).toThrow(RangeError);
    await expect(whole.addPartAsync(part, 300)).rejects.toThrow(RangeError);
    await expect(part.finishAsync(0.5)).rejects.toThrow(RangeError);
    expect(await part.sleepAsync(0)).toBe(1);
    part.dispose();
    expect(live()).toBe(1);
  });

  test("a refused argument gives back the slot of a closure that C was to own", () => {
    using node = new Node();
    for (let n = 0; n < 9000; n++) expect(() => node.setTask(300, () => 0)).toThrow(RangeError);
  });
});

describe("destroying", () => {
  test("releases the children first, also inside a callback and when one is kept", () => {
    using other = new Node();
    const node = new Node();
    const [plain, kept] = [node.createChild(), node.createChild()];
    other.addFriend(kept);
    other.visit(1, () => node.finish(0));
    expect([plain.disposed, kept.disposed, live()]).toEqual([true, true, 1]);
  });

  test("is refused while C is calling back from the handle or a child", () => {
    using node = new Node();
    using child = node.createChild();
    expect(() => node.visit(1, () => node.finish(0))).toThrow("has a call under way");
    expect(() => child.visit(1, () => node.finish(0))).toThrow("has a child with a call under way");
    node.setHook(() => node.finish(0));
    expect(() => node.fire(0)).toThrow("has a call under way");
  });

  test("on another thread makes the handle unusable from the start", async () => {
    const node = new Node();
    const tag = node.getTag();
    const [finishing, later] = [node.finishAsync(50_000), node.sleepAsync(0).catch((error) => error)];
    await sleep(1);
    expect(() => node.check()).toThrow(DisposedError);
    expect(() => tag.check()).toThrow(DisposedError);
    node.dispose();
    expect([await finishing, await later]).toEqual([7, expect.any(DisposedError)]);
  });
});

describe("a callback that disposes its handle", () => {
  test("does not free the result before it is read", () => {
    const node = new Node();
    node.setHook(() => node.dispose());
    expect([...node.getBytes(), live()]).toEqual([4, 2, 0]);
  });

  test("does not hide the call's own failure", () => {
    const node = new Node();
    node.setHook(() => {
      node.dispose();
      return 1;
    });
    expect(() => node.run()).toThrow(lib.NativeError);
  });

  test("loses no other handle when one's release throws", () => {
    using node = new Node();
    const [loud, quiet] = [new Node(), new Node()];
    loud.setFarewell(fail);
    expect(() => node.visit(1, () => disposeAll(loud, quiet))).toThrow(SyntaxError);
    expect(live()).toBe(1);
  });
});

describe("async calls", () => {
  test("hold the handle that adopts theirs meanwhile", async () => {
    const [whole, part] = [new Node(), new Node()];
    const [adding, sleeping] = [whole.addPartAsync(part, 1), part.sleepAsync(30_000)];
    await adding;
    await sleep(1);
    whole.dispose();
    expect([await sleeping, live()]).toEqual([1, 0]);
  });

  test("keep the closure that a setter replaces meanwhile", async () => {
    using node = new Node();
    node.setHook(() => 1);
    const firing = node.fireAsync(60_000);
    await sleep(20);
    node.setHook(() => 1);
    await collect(undefined, 1);
    expect(await firing).toBe(1);
  });

  test("run in order on a handle that nothing owns, through whichever object", async () => {
    const ticks = [20_000, 0, 0].map((delay) => lib.getClock().tickAsync(delay));
    expect(await Promise.all(ticks)).toEqual([0, 1, 2]);
  });

  test("do not run a closure again that has thrown, and lose nothing they made", async () => {
    using node = new Node();
    const visit = vi.fn(fail);
    await expect(node.visitAsync(5, visit)).rejects.toThrow(SyntaxError);
    expect(visit).toHaveBeenCalledTimes(1);
    await expect(node.walkAsync(fail)).rejects.toThrow(SyntaxError);
    expect(live()).toBe(1);
  });
});

describe("closing when idle", async () => {
  const idle = (await nodeLibrary({ classes: { lib_node: { idleTimeout: 100 } } })).lib;
  const open = () => {
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    const node = new idle.Node();
    onTestFinished(() => {
      node.dispose();
      vi.useRealTimers();
      expect([idle.live(), idle.faults()]).toEqual([0, 0]);
    });
    return node;
  };

  test("reopens for every share, and ends what was borrowed, also by an async call", async () => {
    const node = open();
    using shared = node.share();
    const tags = [node.getTag(), await node.getTagAsync()];
    vi.advanceTimersByTime(100);
    expect([idle.live(), ...tags.map((tag) => tag.disposed)]).toEqual([0, true, true]);
    expect([shared.check(), node.check(), idle.live()]).toEqual([1, 1, 1]);
  });

  test("waits for children and async calls", async () => {
    const node = open();
    const child = node.createChild();
    vi.advanceTimersByTime(500);
    child.dispose();
    const sleeping = node.sleepAsync(1000);
    vi.advanceTimersByTime(500);
    expect([await sleeping, idle.live()]).toEqual([1, 1]);
    vi.advanceTimersByTime(100);
    expect(idle.live()).toBe(0);
  });
});
