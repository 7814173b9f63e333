// Nodes that the caller has relinked inside something that the library frees. It would free a node twice if two links led
// there, as they do in a cycle. That may be a step on the way to a good order, so the second link is cut only at the end.
import { anchorOf, type Handle, isHandle } from "./handle.js";
import { ownerOf, type Resource } from "./lifetime.js";
import { readPointer } from "./memory.js";
import type { Pointer, View } from "./pointer.js";
import { addressOf, type RecordType } from "./record.js";
import { putFieldsBack } from "./repointing.js";

/** From an object of a C type to its first node: by a field, by a getter, or else it is that node. */
type WayIn = [cType: string, through?: RecordType<View> | ((owner: never) => unknown), field?: string];

interface Linkage {
  node: RecordType<View>;
  ways: WayIn[];
  links: string[];
}

/** By an owner: the types of node that have been relinked in it. */
const relinked = new WeakMap<Resource, Set<object>>();

/** Comes before a field of `holder` is pointed at a node. */
export function relinking(holder: Handle, node: RecordType<View>, links: string[], allWays: WayIn[]): void {
  const anchor = anchorOf(holder);
  const [resource, top] = [ownerOf(anchor)?.resource, anchor?.loan ? anchor.loan.lender : holder];
  if (!resource?.release || !isHandle(top) || holder.disposed || relinked.get(resource)?.has(node)) return;
  const { pointer } = resource;
  if (pointer === null || anchorOf(top)?.resource.pointer !== pointer) return;
  relinked.set(resource, (relinked.get(resource) ?? new Set()).add(node));
  const whole = { node, links, ways: allWays.filter(([cType]) => cType === top["C type"]) };
  // The library's own rings, and links that lead where others do, are its to deal with.
  const isTree = (each: Linkage): boolean => secondLinks(each, pointer).length === 0;
  const parts = whole.ways.flatMap((way) => links.map((link) => ({ node, ways: [way], links: [link] })));
  resource.release = cuttingFirst(isTree(whole) ? [whole] : parts.filter(isTree), resource, resource.release);
}

/** Apart from its caller, whose variables would keep the owner from the collector. */
function cuttingFirst(
  trees: Linkage[],
  owner: Resource,
  release: (pointer: never) => unknown,
): (pointer: Pointer) => unknown {
  return (pointer) => {
    // Or the way would lead through nodes that are not the library's.
    putFieldsBack(owner);
    for (const tree of trees)
      for (const link of secondLinks(tree, pointer)) if (link) Reflect.set(link[0], link[1], null);
    return release(pointer as never);
  };
}

/** Those that lead to a node which another leads to. One that is a getter's is undefined. */
function secondLinks({ node, ways, links }: Linkage, owner: Pointer): ([View, string] | undefined)[] {
  const [seen, found] = [new Set<Pointer>(), [] as ([View, string] | undefined)[]];
  const arrive = (at: Pointer | null, link?: [View, string]): void => {
    if (at !== null && seen.has(at)) found.push(link);
    else if (at !== null) seen.add(at);
  };
  const follow = (view: View, field: string): void =>
    arrive(readPointer(addressOf(view, field as never)), [view, field]);
  for (const [, through, field = ""] of ways) {
    if (typeof through === "object") follow(through.at(owner), field);
    else arrive(through ? (through(owner as never) as Pointer | null) : owner);
  }
  for (const at of seen) for (const link of links) follow(node.at(at), link);
  return found;
}
