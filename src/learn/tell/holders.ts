// Who points to something once a call has returned.
import type { CType } from "../../c/model.js";
import { abiOf, pointee } from "../../c/types.js";
import type { Holder } from "../../facts/model.js";
import type { Origin } from "../values/origin.js";
import { type Subject, typeAt } from "./subject.js";

export interface Holding {
  /** Undefined where it is not known. */
  holder: Holder | undefined;
  /** The holder's type, and the offsets that lead from it. The path is empty for what is itself given out. */
  type: CType | undefined;
  path: number[];
  /** It is a known place in the object that is pointed to. */
  exact: boolean;
}

export function holdingsOf(subject: Subject, held: Origin): Holding[] {
  const { summary, origins } = subject;
  const result = typeAt(subject, "result");
  const given = abiOf(result) === "pointer" ? summary.result.map(({ origin }) => origin) : [];
  const holdings: Holding[] = [];
  // Each new block that leads to it, with the shortest way.
  const ways = new Map<Origin, Way>([[held, { path: [], exact: true }]]);
  for (const [target, rest] of ways) {
    if (target.kind === "fresh" && given.includes(target)) holdings.push({ holder: "result", type: result, ...rest });
    for (const { at, value } of summary.stores) {
      const pointers = value.filter(({ origin }) => origin === target);
      if (pointers.length === 0) continue;
      const { root } = at.origin;
      const exact = target === held ? pointers.some((each) => each.exact) : rest.exact;
      const index = origins.indexOf(root);
      // An out-parameter may be given a place inside it.
      const isPartOut =
        target === held && index >= 0 && at === root.start && pointers.every(({ offset }) => offset > 0);
      const way = {
        path: [...at.origin.path, at.step, ...rest.path],
        exact: exact && !(isPartOut && pointee(pointee(typeAt(subject, index)) as CType)),
      };
      if (root.kind === "fresh") {
        if (!ways.has(root) || (exact && !ways.get(root)?.exact)) ways.set(root, way);
      } else if (index >= 0) holdings.push(inParameter(subject, index, way));
      else holdings.push({ holder: root.kind === "held" ? "library" : undefined, type: undefined, ...way });
    }
  }
  const foreign = [...ways].find(
    ([origin]) =>
      origin !== held && (summary.allocations[origin.index]?.family === "unknown" || summary.escapes.includes(origin)),
  );
  return holdings.length === 0 && foreign ? [{ holder: undefined, type: undefined, ...foreign[1] }] : holdings;
}

type Way = Pick<Holding, "path" | "exact">;

function inParameter(subject: Subject, holder: number, { path, exact }: Way): Holding {
  const type = typeAt(subject, holder);
  const inner = pointee(type) as CType;
  return pointee(inner) && path[0] === 0
    ? { holder, type: inner, path: path.slice(1), exact }
    : { holder, type, path, exact };
}
