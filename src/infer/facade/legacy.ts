// Marks the members of functions that a comment calls legacy. That moves no name, as an attribute would.

import { amended } from "../../amended.js";
import { legacyOf } from "../../read/comments/legacy.js";
import type { Facade, FacadeClass, Member } from "./model.js";

export function markLegacy({ classes, functions }: Facade): void {
  const places = new Map<string, [Member, FacadeClass | undefined][]>();
  for (const owner of [undefined, ...classes]) {
    for (const member of owner?.members ?? functions) {
      const { name } = member.call.function;
      if (!places.get(name)?.push([member, owner])) places.set(name, [[member, owner]]);
    }
  }
  for (const own of places.values()) {
    const fn = (own[0] as [Member, unknown])[0].call.function;
    const legacy = fn.deprecated ? undefined : legacyOf(fn);
    if (!legacy) continue;
    const isCurrent = ([{ call, addition }]: [Member, unknown]): boolean =>
      !addition && !call.deprecated && call.function.deprecated === undefined && !legacyOf(call.function);
    const [successors = []] = legacy.recommended
      .map((name) => places.get(name)?.filter(isCurrent) ?? [])
      .filter((each) => each.length > 0);
    for (const [member, owner] of own) {
      const [next, where] = successors.find(([, each]) => each === owner) ?? successors[0] ?? [];
      const link = next && `{@link ${where ? `${where.name}.` : ""}${next.name}}`;
      deprecate(member, `The header calls it legacy.${link ? ` Use ${link}.` : ""}`);
    }
  }
}

/** Its call may be another member's too, so it gets one of its own. */
export function deprecate(member: Member, deprecated: string): void {
  const { call } = member;
  const overloads = call.overloads?.map((each) => (each.deprecated || each.through ? each : { ...each, deprecated }));
  member.call = amended(call, { deprecated: call.deprecated ?? deprecated, overloads });
}
