// What C holds on to after a call stays alive with the handle that it was given to.
import { afterNativeCalls } from "./frames.js";
import { Anchor, dependsOn, dropKept, type Kept, ownerOf, Resource, releaseIfUnneeded } from "./lifetime.js";

/** Holds what no handle does. */
const processWide = new Anchor(new Resource(null, undefined));

/** Replaces what was kept under `key`. With no key it is kept beside everything else. */
export function keep(holder: Anchor | undefined, key: string | undefined, items: Kept[]): void {
  const owner = keeperOf(holder);
  const { resource } = owner;
  // What a borrowed handle keeps is kept by its owner, apart from what others of that owner keep.
  const slot =
    key === undefined
      ? items
      : holder?.loan && holder.resource.pointer !== resource.pointer
        ? `${holder.resource.pointer} ${key}`
        : key;
  resource.kept ??= new Map();
  owner.reachable ??= new Map();
  const replaced = resource.kept.get(slot);
  owner.reachable.set(
    slot,
    items.flatMap(({ reachable }) => reachable ?? []),
  );
  resource.kept.set(
    slot,
    items.map((item) => hold(item, resource)),
  );
  if (replaced) afterNativeCalls(() => letGo(replaced));
}

export function letGo(items: readonly Kept[]): void {
  const due: Resource[] = [];
  dropKept(items, due);
  for (const resource of due) releaseIfUnneeded(resource);
}

/** Has `heir` keep all that `anchor` did. With no heir it is kept for good. */
export function moveKept(anchor: Anchor, heir: Anchor | undefined): void {
  const { resource, reachable } = anchor;
  const kept = resource.kept;
  resource.kept = undefined;
  for (const [slot, items] of kept ?? []) {
    const closures = (reachable?.get(slot) ?? []).map((each) => ({ reachable: each }));
    keep(heir, undefined, [...items, ...closures]);
    letGo(items.map(({ needs }) => ({ needs })));
  }
}

/** Keeps a handle from being released, and from being collected. */
export function keptHandle(anchor: Anchor | undefined): Kept {
  const owner = ownerOf(anchor);
  return { reachable: owner, needs: owner?.resource };
}

/** A borrowed handle may be a parent of its lender, as a statement's database is, and then outlives it. */
function keeperOf(holder: Anchor | undefined): Anchor {
  const owner = ownerOf(holder);
  if (!owner || owner.resource.pointer === null) return processWide;
  if (!holder?.loan) return owner;
  const line = new Set([owner]);
  for (const each of line) {
    if (each.resource.pointer === holder.resource.pointer) return each;
    for (const parent of each.parents) line.add(parent);
  }
  return owner;
}

function hold({ data, needs, drop }: Kept, holder: Resource): Kept {
  if (!needs || dependsOn(needs, holder)) return { data, drop };
  needs.holds++;
  return { data, needs, drop };
}
