// Which calls may run a closure, and so must guard what they hand out against its exception.

import { flatMapped } from "../../flat-mapped.js";
import { groupBy } from "../../group-by.js";
import { productOf } from "./call.js";
import type { Call, FacadeClass, Param } from "./model.js";

export function markCallingBack(calls: Call[]): void {
  const holders = new Set(flatMapped(calls, (call) => holderOf(call) ?? []));
  // What is usually made from a holder runs its callbacks too, as a statement does its database's.
  const products = usualProducts(calls);
  for (const holder of holders) for (const product of products.get(holder) ?? []) holders.add(product);
  const classes = new Set(flatMapped(calls, ({ params }) => flatMapped(params, (each) => givenClass(each) ?? [])));
  for (const each of classes) if (each.fields.some(({ write }) => write?.kind === "callback")) holders.add(each);
  const callsBack = (param: Param): boolean =>
    param.role.kind === "callback" || holders.has(givenClass(param) as FacadeClass);
  for (const call of calls) {
    call.mayCallBack = call.params.some(callsBack);
    for (const other of call.overloads ?? []) other.call.mayCallBack = other.call.params.some(callsBack);
  }
}

/** The class that keeps the closure that a call is given. */
function holderOf(call: Call): FacadeClass | undefined {
  if (!call.params.some(({ role }) => role.kind === "callback" && role.kept)) return undefined;
  const owner = call.keeping?.owner;
  const role = typeof owner === "number" ? call.params[owner]?.role : undefined;
  return role?.kind === "handle" ? role.class : (productOf(call)?.class ?? handlesOf(call)[0]);
}

function givenClass({ role }: Param): FacadeClass | undefined {
  return role.kind === "handle" || role.kind === "structs" ? role.class : undefined;
}

function handlesOf({ params }: Call): FacadeClass[] {
  return params.map(({ role }) => role.kind === "handle" && role.class).filter((each) => each !== false);
}

/** For each class, the classes of whose producers at least half take it. */
function usualProducts(calls: Call[]): Map<FacadeClass, FacadeClass[]> {
  const producers = groupBy(calls, (call) => productOf(call)?.class);
  const products = new Map<FacadeClass, FacadeClass[]>();
  for (const [product, all] of producers) {
    const counts = new Map<FacadeClass, number>();
    for (const source of all.flatMap((call) => [...new Set(handlesOf(call))]))
      counts.set(source, (counts.get(source) ?? 0) + 1);
    for (const [source, count] of counts) {
      if (count * 2 >= all.length && !products.get(source)?.push(product)) products.set(source, [product]);
    }
  }
  return products;
}
