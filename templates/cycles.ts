// Handles can need each other: a pool keeps one of its own items, or two nodes point at one another. The hold that
// closes such a cycle is marked, and is cut once nothing in use leads to it.
import type { Resource } from "./lifetime.js";
import { shared } from "./shared.js";

type Neighbours = (resource: Resource) => Iterable<Resource>;
type Trail = Map<Resource, Resource | undefined>;

/** Whether `resource` must be released before `other`. */
export function dependsOn(resource: Resource, other: Resource): boolean {
  if (!other.hasDependents) return false;
  // From both ends in step, so that the cost is that of the smaller side.
  const down = reach(resource, needsOf);
  const up = reach(other, (each) => dependentsOf(each, false));
  for (;;) {
    const [below, above] = [down.next(), up.next()];
    if (below.done || above.done) return false;
    if (below.value === other || above.value === resource) return true;
  }
}

/** For resources that only others need: one in use that leads to them, as far as searches have shown. */
const searches = shared("searches", (): { users?: WeakMap<Resource, Resource> | undefined } => ({}));

/** A link is about to go that a search may have followed. */
export function forgetSearches(): void {
  searches.users = undefined;
}

/** For a resource that only others need. Either it waits for one that is in use, or they all become `due`. */
export function cutCyclesAt(start: Resource, due: Resource[]): void {
  const cameFrom: Trail = new Map();
  const found = findUser(start, cameFrom);
  if (found) {
    const user = userOf(found) as Resource;
    searches.users ??= new WeakMap();
    for (let each: Resource | undefined = found; each; each = cameFrom.get(each)) {
      searches.users.set(each, user);
      // Any on the way may be the one that a setter lets go of.
      each.waiting ??= new Set();
    }
    user.waiting ??= new Set();
    user.waiting.add(start);
    return;
  }
  const unused = [...cameFrom.keys()];
  for (const each of unused) {
    for (const waiter of each.waiting ?? []) due.push(waiter);
    each.waiting = undefined;
    for (const hold of each.holders ?? []) if (hold.closesCycle) each.holders?.delete(hold);
  }
  for (const each of unused) due.push(each);
}

function userOf(resource: Resource): Resource | undefined {
  const user = resource.isInUse ? resource : searches.users?.get(resource);
  return user?.isInUse ? user : undefined;
}

function findUser(start: Resource, cameFrom: Trail): Resource | undefined {
  let found: Resource | undefined;
  let steps = 0;
  let limit = Number.POSITIVE_INFINITY;
  for (const each of reach(start, (from) => dependentsOf(from, true), cameFrom)) {
    if (++steps > limit) break;
    if (!userOf(each)) continue;
    found = each;
    // Looking as far again keeps the total linear when a family is disposed in the order that it is searched in.
    limit = Math.min(limit, 2 * steps);
  }
  return found;
}

/** Breadth first, with a step for each link. */
function* reach(start: Resource, neighbours: Neighbours, cameFrom: Trail = new Map()): Generator<Resource, void> {
  cameFrom.set(start, undefined);
  for (const each of cameFrom.keys()) {
    for (const next of neighbours(each)) {
      if (!cameFrom.has(next)) cameFrom.set(next, each);
      yield next;
    }
  }
}

// A link that does not count leads back to where it starts, so that it too is a step.

function* needsOf(resource: Resource): Iterable<Resource> {
  yield* resource.parents;
  for (const holds of resource.kept?.values() ?? []) {
    for (const { needs, closesCycle } of holds) yield needs && !closesCycle ? needs : resource;
  }
}

function* dependentsOf(resource: Resource, throughCycles: boolean): Iterable<Resource> {
  yield* resource.children ?? [];
  for (const { holder, closesCycle } of resource.holders ?? []) yield throughCycles || !closesCycle ? holder : resource;
}
