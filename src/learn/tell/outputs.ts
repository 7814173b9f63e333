// What a result or an out-parameter is.
import type { CType } from "../../c/model.js";
import { integerOf, pointee } from "../../c/types.js";
import type { OutputFacts } from "../../facts/model.js";
import { handleTypeOf } from "../../read/handle-type.js";
import type { Allocation, Summary } from "../summary.js";
import { ANY, type Atom, argumentBit, DEEP, isInteger, isNull, type Origin } from "../values/origin.js";
import type { Value } from "../values/value.js";
import { changeOf, isInside } from "./counts.js";
import { type Holding, holdingsOf } from "./holders.js";
import type { Made, Releasers } from "./releasers.js";
import type { Subject } from "./subject.js";

const MOST_NAMED = 6;

export function outputFacts(
  subject: Subject,
  at: number | "result",
  type: CType,
  value: Value,
  releasers: Releasers,
): OutputFacts | undefined {
  const { summary } = subject;
  const pointers = value.filter((atom) => !isNull(atom) && atom.kind !== "unset");
  // A static object may stand in for a new one that could not be made. Its releaser has to cope with that.
  const hasStandIn =
    handleTypeOf(type) &&
    pointers.some(({ kind }) => kind === "fresh") &&
    !pointers.some(({ kind }) => kind === "held");
  const atoms = hasStandIn ? pointers.filter(({ kind }) => kind !== "image") : pointers;
  if (atoms.length === 0) return undefined;
  const keepers = (atom: Atom): Holding[] =>
    holdingsOf(subject, atom.origin) // Another output that points into it does not hold it.
      .filter(({ holder, path, exact }) => holder !== at && (exact || path.length > 0));
  const allocated = atoms.filter(
    ({ kind, origin }) => kind === "fresh" && allocationOf(summary, origin).family !== "unknown",
  );
  const loose = allocated.filter((atom) => keepers(atom).length === 0);
  // The nodes of a list point to each other, by ways that get lost.
  const isChained = (atom: Atom): boolean =>
    keepers(atom).every(({ holder }) => holder === undefined) &&
    summary.stores.some(({ at, value }) => at.origin === atom.origin && value.includes(atom));
  const named = (freedBy: string[]): Pick<OutputFacts, "freedBy"> =>
    freedBy.length > 0 ? { freedBy: freedBy.slice(0, MOST_NAMED) } : {};

  const counted = releasers
    .countsOf(type)
    .find((place) => atoms.every((atom) => loose.includes(atom) || changeOf(summary, atom, place) > 0));

  if (counted !== undefined && loose.length < atoms.length)
    return {
      is: "reference",
      ...(allocated.length === atoms.length && { alsoStored: true }),
      ...named(releasers.ofCounted(type, counted)),
    };

  if (allocated.length === atoms.length) {
    const isExposed = atoms.some(({ origin }) => summary.escapes.includes(origin));
    const isKept = atoms.some((atom) => !loose.includes(atom) && !isChained(atom));
    const alsoStored = isKept || ((isExposed || loose.length < atoms.length) && "maybe");
    const freedBy = releasers.ofFresh(
      type,
      atoms.map((atom) => madeOf(summary, atom, type)),
    );
    return { is: "fresh", ...(alsoStored && { alsoStored }), ...named(freedBy) };
  }
  const raised = [...summary.counts].some(
    ([place, by]) => by > 0 && atoms.some(({ origin }) => isInside(place, origin)),
  );
  if (loose.length > 0 || raised) return undefined;
  const existing = atoms.filter((atom) => !allocated.includes(atom));
  if (!allocated.every((atom) => isMadeOnDemand(summary, atom, existing))) return undefined;
  // An object that is stored on its way out is then taken from there.
  if (allocated.length > 0 && handleTypeOf(type) && existing.some((atom) => summary.rewrites & argumentBit(atom)))
    return undefined;
  return lent(subject, type, existing, allocated.length > 0);
}

/** It is put in the very place that the other values come from, and nothing else is. */
function isMadeOnDemand({ stores }: Summary, made: Atom, existing: Value): boolean {
  return stores.some(({ at, value }) => {
    const before = at.kind === "held" ? at : at.origin.root.kind === "argument" && at.origin.field(at.step).start;
    const isOnly =
      at.kind === "held" || value.every((atom) => atom === before || atom.kind === "fresh" || isInteger(atom));
    return before && isOnly && value.includes(made) && existing.includes(before);
  });
}

/** With `isLazy`, it is made and stored if it is not there yet. */
function lent({ summary, origins }: Subject, type: CType, atoms: Value, isLazy: boolean): OutputFacts | undefined {
  const ofArguments = atoms.filter(({ origin }) => origins.includes(origin.root));
  const ofLibrary = atoms.filter(({ kind }) => kind === "image" || kind === "held");
  if (ofArguments.length + ofLibrary.length < atoms.length) return undefined;
  // What is taken from a list of spare objects, or from a container, looks the same but for the change to that.
  const mayBeTaken = handleTypeOf(type) || ofLibrary.some(({ kind }) => kind === "held");
  if (ofLibrary.length > 0 && mayBeTaken && summary.changesLibrary && !isLazy) return undefined;
  const [first] = ofArguments;
  if (!first) return { is: "static" };
  if (!isLazy && ofArguments.some((atom) => atom.kind === "field" && mayBeTakenOut(summary, atom))) return undefined;
  const of = Math.min(...ofArguments.map(({ origin }) => origins.indexOf(origin.root)));
  const isWhole = ({ kind, exact, offset, origin }: Atom): boolean =>
    kind === "argument" && exact && offset === 0 && origin === first.origin;
  return { is: atoms.every(isWhole) && !isLazy ? "argument" : "part", of };
}

/** An element may leave its container by any change to that. A field does not by a lock or a call of unknown code. */
function mayBeTakenOut({ changes, rewrites, frees }: Summary, atom: Atom): boolean {
  const { root, path } = atom.origin;
  const isElement = path.includes(ANY) || path.includes(DEEP);
  return (
    ((isElement ? changes : rewrites) & argumentBit(atom)) !== 0 ||
    [...frees.keys()].some(({ origin }) => origin.root === root)
  );
}

function allocationOf({ allocations }: Summary, { index }: Origin): Allocation {
  return allocations[index] as Allocation;
}

function madeOf(summary: Summary, pointer: Atom, type: CType): Made {
  const isChild = ({ kind, origin }: Atom): boolean =>
    kind === "fresh" && origin !== pointer.origin && allocationOf(summary, origin).family !== "unknown";
  const children = summary.stores
    .filter(({ at, value }) => at.origin === pointer.origin && value.some(isChild))
    .map(({ at }) => at.step);
  return {
    family: allocationOf(summary, pointer.origin).family,
    pointer,
    children: integerOf(pointee(type) as CType) ? [] : children,
  };
}
