// What differs between two analyses of one header, as `gen-facade learn` reports it.
import type { At } from "../facts/known.js";
import { isKept } from "../infer/facade/keeping.js";
import type { Role } from "../infer/facade/model.js";
import type { Inspected } from "./inspected.js";
import { slotLabel, slotsOf } from "./unknowns.js";

export interface ChangedDecision {
  /** A C function for its result, or `function(parameter)`. */
  about: string;
  from: string;
  to: string;
}

export function changedDecisions(before: Inspected, after: Inspected): ChangedDecision[] {
  const earlier = decisionsOf(before);
  return [...decisionsOf(after)].flatMap(([about, to]) => {
    const from = earlier.get(about) ?? "borrowed";
    return from === to ? [] : { about, from, to };
  });
}

function decisionsOf({ bindings, ownership, facade }: Inspected): Map<string, string> {
  const traits = new Map<string, Set<string>>();
  const add = (about: string, ...words: string[]): void => {
    traits.set(about, new Set([...(traits.get(about) ?? []), ...words]));
  };
  for (const { function: fn, at, slot } of slotsOf(ownership))
    add(slotLabel(fn, at), slot.release ? `owned, released by ${slot.release.name}` : slot.ownership);
  for (const { call } of [...facade.classes.flatMap(({ members }) => members), ...facade.functions]) {
    const label = (at: At): string => slotLabel(call.function, at);
    call.params.forEach(({ role }, index) => {
      if (!traits.has(label(index))) add(label(index), "borrowed");
      add(label(index), ...traitsOf(role));
    });
  }
  const rank = new Map(bindings.functions.map(({ name }, index) => [name, index]));
  const position = (about: string): number => rank.get(about.split("(", 1)[0] as string) ?? 0;
  const sorted = [...traits].sort(([a], [b]) => position(a) - position(b));
  return new Map(sorted.map(([about, words]) => [about, [...words].join(", ")]));
}

function traitsOf(role: Role): string[] {
  return [
    ...(isKept(role) ? ["kept"] : []),
    ...("retention" in role && role.retention === "given" ? ["copied into C's memory"] : []),
    ...("nullable" in role && role.nullable ? ["may be null"] : []),
  ];
}
