// The functions that really free each type, and what they free with it.
import type { CType } from "../../c/model.js";
import { abiOf, pointee, resolve } from "../../c/types.js";
import { groupBy } from "../../group-by.js";
import { memoize } from "../../memoize.js";
import { handleTypeOf, lineageOf } from "../../read/handle-type.js";
import type { Family } from "../summary.js";
import { ANY, type Atom, DEEP, isInteger, type Origin } from "../values/origin.js";
import { type CountPlace, isSamePlace, loweredIn } from "./counts.js";
import { isExposed, type Subject } from "./subject.js";

const MOST_PARAMS = 5;
const UNTYPED = "void";

interface Releaser {
  subject: Subject;
  key: unknown;
  /** The object, in the function's own terms. */
  object: Origin;
  /** Where in it the blocks that are freed start. */
  blocks: [Atom, Family][];
  /** The paths from it to what else is freed. */
  parts: number[][];
  /** The counts that it takes from. */
  counts: CountPlace[];
  /** Unknown code is given the object or a part of it. */
  isOpen: boolean;
  always: boolean;
}

/** Something newly allocated. */
export interface Made {
  family: Family;
  /** The pointer that is given out, from the start of its block. */
  pointer: Atom;
  /** The offsets at which it holds other new blocks. */
  children: number[];
}

export interface Releasers {
  countsOf(type: CType): CountPlace[];
  /** Best first. */
  ofFresh(type: CType, made: Made[]): string[];
  ofCounted(type: CType, place: CountPlace): string[];
  /** Whether releasing an object frees what lies at the end of a path from it. */
  freesPart(type: CType, path: number[]): boolean | undefined;
}

/** The same for pointers that C converts between without a cast. */
function keyOf(type: CType): unknown {
  const target = resolve(pointee(type) as CType);
  if (target.kind === "void" || target.kind === "record") return handleTypeOf(type) ?? UNTYPED;
  return target.kind === "integer" ? target.size : target.kind;
}

function releasersIn(subject: Subject): Releaser[] {
  const { fn, summary, origins } = subject;
  const givesPointer = abiOf(fn.type.result) === "pointer" && !summary.result.every(isInteger);
  if (givesPointer || fn.type.variadic || origins.length > MOST_PARAMS) return [];
  return origins.flatMap((origin, index) => {
    const type = fn.type.params[index]?.type as CType;
    if (
      !origin ||
      summary.stores.some(
        ({ at, value }) => at.kind !== "held" && at.origin.root !== origin && value.includes(origin.start),
      )
    )
      return [];
    const inner = pointee(type) as CType;
    const isByAddress = pointee(inner) && ![...summary.frees.keys()].some((atom) => atom.origin === origin);
    const object = isByAddress ? origin.field(0) : origin;
    if (summary.stores.some(({ at, value }) => at === origin.start && value.some(({ kind }) => kind === "fresh")))
      return [];
    const freed = [...summary.frees].filter(([atom]) => atom.origin.root === origin);
    const blocks = freed.filter(([atom]) => atom.origin === object);
    const always = ((summary.alwaysFreed >>> origin.index) & 1) === 1;
    // One that frees it whatever the count counts something else. The table's own are known by their family.
    const isCounted = !always || blocks.some(([, family]) => family === "object");
    const counts = isCounted ? loweredIn(summary, object) : [];
    const isOpen = isExposed(summary, ({ root }) => root === origin);
    // A count that reaches zero may lead to a destructor in a table.
    if (
      blocks.length === 0 &&
      !(counts.length === 1 && origins.length === 1 && isExposed(summary, (each) => each === object))
    )
      return [];
    const parts = freed
      .filter(([atom]) => atom.origin.depth > object.depth)
      .map(([atom]) => atom.origin.path.slice(object.depth));
    // What a function with other work frees on some path is most often a misreading.

    if (
      !always &&
      counts.length === 0 &&
      (pointersOf(subject) > 2 || (origins.length > 1 && !handleTypeOf(isByAddress ? inner : type)))
    )
      return [];
    return {
      subject,
      key: keyOf(isByAddress ? inner : type),
      object,
      blocks,
      parts,
      counts,
      isOpen,
      always,
    };
  });
}

function pointersOf({ origins }: Subject): number {
  return origins.filter(Boolean).length;
}

function hasOwnCount({ counts }: Releaser): boolean {
  return counts.some(({ part }) => part === undefined);
}

function isCompatible(made: Family, freed: Family): boolean {
  return made === freed || made === "mixed" || freed === "mixed";
}

function frees({ blocks, parts, isOpen, key }: Releaser, { family, pointer, children }: Made, type: CType): boolean {
  const startsBlock = ([at, freed]: [Atom, Family]): boolean =>
    isCompatible(family, freed) &&
    (at.exact && pointer.exact
      ? at.offset + pointer.offset === 0 || at.kind === "field"
      : at.step !== 0 && pointer.step !== 0);
  if (!blocks.some(startsBlock)) return false;
  if (family === "object") return true;
  if (children.length > 0) return parts.length > 0 || isOpen;
  // One that takes any pointer and frees what that holds is for some other type.
  return parts.length === 0 || pointer.offset > 0 || key !== UNTYPED || keyOf(type) === UNTYPED;
}

function leadsTo(freed: number[], path: number[]): boolean {
  const [last, lastFreed] = [path.at(-1), freed.at(-1)];
  if (freed[0] !== path[0] || (path.length === 1) !== (freed.length === 1)) return false;
  return last === lastFreed || ((last === ANY || lastFreed === ANY) && path.length === freed.length);
}

export function findReleasers(subjects: Subject[]): Releasers {
  const byKey = groupBy(subjects.flatMap(releasersIn), ({ key }) => key);
  const effort = ({ subject, always }: Releaser): number => subject.origins.length * 2 + Number(!always);
  for (const each of byKey.values()) each.sort((a, b) => effort(a) - effort(b) || b.parts.length - a.parts.length);
  const typed = (type: CType): Releaser[] => {
    const handle = handleTypeOf(type);
    const keys = handle ? lineageOf(handle) : [keyOf(type)];
    const all = keys.flatMap((key) => (key === UNTYPED ? [] : (byKey.get(key) ?? [])));
    // Beside one that takes nothing else, a function of several objects has other work.
    return handle && all.some((each) => pointersOf(each.subject) === 1)
      ? all.filter((each) => pointersOf(each.subject) === 1)
      : all;
  };
  const takers = memoize((type: CType): Releaser[] => [...typed(type), ...(byKey.get(UNTYPED) ?? [])]);
  const namesOf = (releasers: Releaser[]): string[] => [...new Set(releasers.map(({ subject }) => subject.fn.name))];
  return {
    countsOf(type) {
      const own = takers(type).flatMap(({ counts }) => counts.filter(({ part }) => part === undefined));
      const [best] = typed(type);
      return best?.counts.some(({ part }) => part !== undefined) && !typed(type).some(hasOwnCount)
        ? [...best.counts, ...own]
        : own;
    },
    ofFresh(type, made) {
      const names = namesOf(takers(type).filter((each) => made.every((one) => frees(each, one, type))));
      const isBare = made.every(
        ({ family, pointer, children }) =>
          family === "malloc" && pointer === pointer.origin.start && children.length === 0,
      );
      return isBare && !names.includes("free") && !(handleTypeOf(type) && typed(type).length > 0)
        ? [...names, "free"]
        : names;
    },
    ofCounted: (type, place) =>
      namesOf(takers(type).filter(({ counts }) => counts.some((each) => isSamePlace(each, place)))),
    freesPart(type, path) {
      const all = typed(type);
      const releasers = all.filter(({ subject }) => subject.origins.length === all[0]?.subject.origins.length);
      if (releasers.length === 0 || path[0] === DEEP) return undefined;
      const freeing = releasers.filter(({ parts }) => parts.some((freed) => leadsTo(freed, path)));
      // A flag in the object may say whether it owns a field.
      const isSure = ({ subject, object }: Releaser): boolean =>
        path.length > 1 || object.depth > 0 || subject.summary.sureParts.includes(object.field(path[0] as number));
      if (freeing.length > 0) return freeing.some(isSure) || undefined;
      const isUnclear = ({ subject, object, parts }: Releaser): boolean => {
        const isOnTheWay = ([step]: number[]): boolean =>
          step === undefined || step === DEEP || step === ANY || step === path[0];
        return (
          parts.some(
            (freed) => isOnTheWay(freed) && (freed.at(-1) === DEEP || freed[0] === ANY || path.includes(DEEP)),
          ) ||
          isExposed(
            subject.summary,
            (origin) => origin.root === object.root && isOnTheWay(origin.path.slice(object.depth)),
          )
        );
      };
      return releasers.some(isUnclear) || path[0] === ANY || path.length > 1 ? undefined : false;
    },
  };
}
