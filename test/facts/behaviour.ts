// What a binding of the misleading library must do, wherever its facts are from.
import { expect, test } from "vitest";

async function collect(): Promise<void> {
  for (let round = 0; round < 3; round++) {
    globalThis.gc();
    Array.from({ length: 2000 }, () => new Uint8Array(8).fill(57));
    await new Promise((resolve) => setTimeout(resolve));
  }
}

/** How many objects `work` leaves allocated. */
function leaked(kit, work: () => void): number {
  const before = kit.live();
  work();
  return kit.live() - before;
}

export function testObjects(bound: () => object): void {
  test("what is static or a part is not released, and keeps its constructor", () => {
    const { Theme, Box, DisposedError } = bound();
    {
      using theme = new Theme();
      expect(theme.size()).toBe(12);
    }
    const box = new Box();
    box.createItem().dispose();
    const item = box.createItem();
    expect(item.value()).toBe(7);
    box.dispose();
    expect(() => item.value()).toThrow(DisposedError);
  });

  test("an argument that is freed, or freed with its holder, is released once", () => {
    const kit = bound();
    const work = () => {
      using box = new kit.Box();
      using shown = new kit.Item(1);
      using weighed = new kit.Item(2);
      box.show(shown);
      expect([box.weigh(weighed), weighed.disposed, shown.value()]).toEqual([2, true, 1]);
    };
    expect(leaked(kit, work)).toBe(0);
  });

  test("a program may still detach what it has given away, and give back what it was lent", () => {
    const kit = bound();
    const work = () => {
      using box = new kit.Box();
      const [shown, weighed] = [new kit.Item(1), new kit.Item(2)];
      box.show(shown);
      box.weigh(weighed);
      expect([typeof shown.detach(), typeof weighed.detach()]).toEqual(["bigint", "bigint"]);
      const lent = box.peekShown();
      box.check(lent);
      expect(lent.disposed).toBe(true);
    };
    expect(leaked(kit, work)).toBe(0);
  });

  test("an argument that is stored is not released before its holder", () => {
    const kit = bound();
    const [box, watched, visiting] = [new kit.Box(), new kit.Item(1), new kit.Item(2)];
    box.watch(watched);
    visiting.visit(box);
    expect([watched, visiting].map((item) => leaked(kit, () => item.dispose()))).toEqual([0, 0]);
    expect(leaked(kit, () => box.dispose())).toBeLessThanOrEqual(-2);
  });

  test("an argument that is stored outlasts its holder for the program", () => {
    const { Box, Item } = bound();
    const [box, item] = [new Box(), new Item(3)];
    box.watch(item);
    box.dispose();
    expect(item.value()).toBe(3);
    item.dispose();
  });
}

export function testData(bound: () => object): void {
  test("a stored string, struct and closure outlast their call, and a string that C frees is C's memory", async () => {
    const kit = bound();
    using box = new kit.Box();
    box.print("1234");
    box.aim({ x: 41, y: 0 });
    box.greet("freed with the box");
    kit.each((index) => index + 1, 0);
    kit.measure("9999 overwrites the scratch memory");
    await collect();
    expect([box.printed(), box.aimed(), kit.again()]).toEqual([1234, 41, 21]);
  });

  test("NULL is allowed where it is tested for", () => {
    const kit = bound();
    using box = new kit.Box();
    expect([kit.measure(null), kit.measure("abc")]).toEqual([99, 3]);
    expect(() => box.setTitle(null)).toThrow(TypeError);
  });

  test("an array, an in-out and a stored cell are the caller's to give, and the hidden forms still work", () => {
    using box = new (bound().Box)();
    box.setTitle("a");
    expect([box.getWidth(), box.getTotal(), box.getTotal(10)]).toEqual([1, 7, 17]);
    box.setTitle("abc");
    const [widths, level] = [new Int32Array(3), new Int32Array(1)];
    box.getWidth(widths);
    box.getLevel(level);
    box.tick();
    expect([...widths, ...level]).toEqual([1, 2, 3, 5]);
  });

  test("-1 is not true", () => {
    const kit = bound();
    using box = new kit.Box();
    box.setTitle("ab");
    expect([box.isReady(1), box.isReady(2)]).toEqual([true, false]);
    expect(() => box.isReady(-1)).toThrow(expect.objectContaining({ code: -1 }));
  });

  test("a closure may call what sometimes jumps, and not what always does", () => {
    const kit = bound();
    kit.each(() => kit.check(1) ?? 4, 0);
    expect(kit.again()).toBe(4);
    kit.each(() => kit.fail(), 0);
    expect(() => kit.again()).toThrow(/longjmp/);
  });
}

/** Results that the code shows to be the caller's, and an argument that it shows to stay the caller's. */
export function testReleasing(bound: () => object, isAccepted: boolean): void {
  test(`${isAccepted ? "more" : "nothing more"} is released, under the same names`, () => {
    const kit = bound();
    using box = new kit.Box();
    const added = () => {
      using item = new kit.Item(1);
      box.add(item);
    };
    const works = [() => box.getItem().dispose(), () => kit.peek(1).dispose(), added];
    expect(works.map((work) => leaked(kit, work))).toEqual(isAccepted ? [0, 0, 0] : [1, 1, 1]);
  });
}
