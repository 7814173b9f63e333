// Random graphs of handles. The model is plain reachability: exactly what a usable object leads to is alive.
import fc from "fast-check";
import { expect, test } from "vitest";
import { nodeLibrary } from "./nodes.js";

const { lib } = await nodeLibrary();

function reachable(roots) {
  const seen = new Set(roots);
  for (const { parent, peer, friends, parts, whole } of seen) {
    for (const next of [parent, peer, whole, ...friends, ...parts]) if (next) seen.add(next);
  }
  return seen;
}

const made = (object, more = {}) => ({ object, of: { friends: [], parts: [], ...more } });

function dispose(held, ref) {
  if (held.delete(ref)) ref.object.dispose();
}

const OPERATIONS = {
  root: (held) => held.add(made(new lib.Node())),
  child: (held, a) => held.add(made(a.object.createChild(), { parent: a.of })),
  share: (held, a) => held.add({ object: a.object.share(), of: a.of }),
  copy(held, { object, of }) {
    if (of.parts.length === 0) held.add(made(object.copy(), { ...of, friends: [...of.friends], parts: [] }));
  },
  peer(_held, a, b) {
    a.object.setPeer(b.object);
    a.of.peer = b.of;
  },
  noPeer(_held, a) {
    a.object.setPeer(null);
    a.of.peer = undefined;
  },
  friend(_held, a, b) {
    a.object.addFriend(b.object);
    a.of.friends.push(b.of);
  },
  consume(held, a, b) {
    // C could free no other part in a safe order.
    if (a.of === b.of || a.of.parent || (b.of.parent && b.of.parent !== a.of)) return;
    a.object.addPart(b.object, 1);
    a.of.parts.push(b.of);
    b.of.whole = a.of;
    for (const ref of held) if (ref.of === b.of) held.delete(ref);
  },
  readopt(held, a) {
    // While it is detached nothing holds its parent, so only roots are safe.
    if (a.of.parent || [...held].some((ref) => ref !== a && ref.of === a.of)) return;
    a.object = lib.Node.adopt(a.object.detach());
  },
  dispose,
  inCallback(held, a, b) {
    a.object.visit(1, () => {
      OPERATIONS.peer(held, a, b);
      dispose(held, b);
      dispose(held, a);
    });
  },
};

const NAMES = [...Object.keys(OPERATIONS), "child", "peer", "dispose", "dispose"];

test("however handles need each other, each is released exactly when nothing usable leads to it", () => {
  const steps = fc.array(fc.tuple(fc.constantFrom(...NAMES), fc.nat(20), fc.nat(20)), { maxLength: 60, size: "max" });
  const property = fc.property(steps, (sequence) => {
    const held = new Set();
    const [liveBefore, faultsBefore] = [lib.live(), lib.faults()];
    const agree = () => {
      for (const { object } of held) object.check();
      const [live, faults] = [lib.live() - liveBefore, lib.faults() - faultsBefore];
      const want = reachable([...held].map(({ of }) => of)).size;
      if (live !== want || faults > 0) expect({ live, faults }).toEqual({ live: want, faults: 0 });
    };
    for (const [name, first, second] of sequence) {
      const refs = [...held];
      OPERATIONS[refs.length > 0 ? name : "root"](held, refs[first % refs.length], refs[second % refs.length]);
      agree();
    }
    for (const ref of held) {
      dispose(held, ref);
      agree();
    }
  });
  fc.assert(property, { seed: 20261220, numRuns: 2000 });
});
