// Random sequences of operations, against a model that says which native objects must be alive.
import fc from "fast-check";
import { expect, test } from "vitest";
import { poolLibrary } from "./pool.js";
import { collect } from "./tracked.js";

const { lib } = await poolLibrary();
const { Box, DisposedError, Item, Pool } = lib;

/** A native object. It stays alive while it has references, forgotten or not, or something alive needs it. */
function native(kind, more = {}) {
  return { kind, references: 1, forgotten: 0, freed: false, items: [], needs: 0, ...more };
}

class World {
  held = [];
  natives = new Set();

  hold(object, of, lender = undefined) {
    this.held.push({ object, of, lender, disposed: false });
    this.natives.add(of);
  }

  /** Whether it can be used. What is adopted or borrowed lasts as long as the object that it came from. */
  usable(ref) {
    const lender = ref.lender ?? ref.of.adopter;
    return !ref.disposed && !ref.of.freed && (!lender || this.usable(lender));
  }

  settle(of) {
    if (of.freed || of.adopter || of.references > 0 || of.needs > 0) return;
    this.free(of);
  }

  free(of) {
    of.freed = true;
    this.natives.delete(of);
    for (const item of of.items) this.free(item);
    if (!of.pool) return;
    of.pool.needs--;
    this.settle(of.pool);
  }

  dispose(ref) {
    ref.object.dispose();
    if (!ref.disposed && !ref.lender) ref.of.references--;
    ref.disposed = true;
    this.settle(ref.of);
  }

  makeItem(object, pool, value) {
    pool.needs++;
    this.hold(object, native("item", { pool, value }));
  }
}

const use = {
  pool: (ref) => [ref.object.count(), ref.of.needs],
  item: (ref) => [ref.object.value(), ref.of.value],
  box: (ref) => [ref.object.sum(), ref.of.items.reduce((sum, item) => sum + item.value, 0)],
};

const OPERATIONS = {
  pool: (world) => world.hold(new Pool(), native("pool")),
  box: (world) => world.hold(new Box(), native("box")),
  item(world, pick, value) {
    const pool = pick("pool");
    if (pool) world.makeItem(new Item(pool.object, value), pool.of, value);
  },
  copy(world, pick) {
    const item = pick("item");
    if (item && !item.of.adopter) world.makeItem(item.object.copy(), item.of.pool, item.of.value);
  },
  borrow(world, pick) {
    const pool = pick("pool");
    if (pool) world.hold(pool.object.getLabel(), pool.of, pool);
  },
  use(world, pick) {
    const ref = pick();
    if (!ref) return;
    const call = () => (ref.lender ? [ref.object.number(), 7] : use[ref.of.kind](ref));
    if (!world.usable(ref)) return expect(call).toThrow(DisposedError);
    const [got, want] = call();
    // A forgotten item may be collected at any turn of the event loop, which the model only learns of later.
    if (ref.of.kind !== "pool" && got !== want) expect(got).toBe(want);
  },
  share(world, pick, value) {
    const ref = pick(value % 2 ? "pool" : "item");
    if (!ref || ref.of.adopter) return;
    ref.of.references++;
    world.hold(ref.object.share(), ref.of);
  },
  consume(_world, pick) {
    const [box, item] = [pick("box"), pick("item")];
    if (!box || !item || item.of.adopter) return;
    box.object.add(item.object);
    item.of.adopter = box;
    box.of.items.push(item.of);
  },
  destroy(world, pick) {
    const box = pick("box");
    if (!box) return;
    box.object.finish();
    world.free(box.of);
  },
  readopt(world, pick) {
    const box = pick("box");
    if (!box || box.of.items.length > 0) return;
    world.hold(Box.adopt(box.object.detach()), box.of);
    box.disposed = true;
  },
  dispose(world, pick) {
    const ref = pick();
    if (ref) world.dispose(ref);
  },
  forget(world, pick) {
    const ref = pick();
    if (!ref) return;
    world.held.splice(world.held.indexOf(ref), 1);
    ref.object = undefined;
    if (!ref.disposed && !ref.lender) ref.of.forgotten++;
  },
};

const NAMES = [...Object.keys(OPERATIONS), "item", "use", "use", "dispose", "dispose", "forget"];

let performed = 0;

function play(world, steps) {
  for (const [name, choice, value] of steps) {
    const pick = (kind) => {
      // Among the latest, so that objects go through several operations each.
      const fitting = world.held
        .slice(-40)
        .filter((ref) => !kind || (ref.of.kind === kind && !ref.lender && world.usable(ref)));
      return fitting[choice % fitting.length];
    };
    let found = true;
    const counting = (kind) => {
      const ref = pick(kind);
      found &&= ref !== undefined;
      return ref;
    };
    OPERATIONS[name](world, counting, value);
    performed += Number(found);
  }
}

/** Objects that nothing was forgotten of are released exactly when the model says. Others, no earlier. */
function expectAgreement(world) {
  const isCertain = (of) => of.references > of.forgotten || (of.adopter && isCertain(of.adopter.of));
  const certain = new Set([...world.natives].filter(isCertain).flatMap((of) => (of.pool ? [of, of.pool] : [of])));
  expect(lib.live()).toBeLessThanOrEqual(world.natives.size);
  expect(lib.live()).toBeGreaterThanOrEqual(certain.size);
  expect(lib.faults()).toBe(0);
}

test("100,000 random operations lose nothing and free nothing twice", async () => {
  const step = fc.tuple(fc.constantFrom(...NAMES), fc.nat(), fc.nat(100));
  const steps = fc.sample(step, { seed: 20261220, numRuns: 120_000 });
  for (let start = 0; start < steps.length; start += 2500) {
    const world = new World();
    play(world, steps.slice(start, start + 1250));
    // No finalizer has run yet, so the model is exact.
    expect(lib.live()).toBe(world.natives.size);
    await collect(undefined, 1);
    expectAgreement(world);
    play(world, steps.slice(start + 1250, start + 2500));
    expectAgreement(world);
    for (const ref of world.held) ref.object = undefined;
    await collect(() => lib.live() === 0, 20);
    expect({ live: lib.live(), faults: lib.faults() }).toEqual({ live: 0, faults: 0 });
  }
  expect(performed).toBeGreaterThan(100_000);
});
