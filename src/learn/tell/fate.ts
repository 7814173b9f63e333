// What becomes of a pointer that a function is given.
import type { CType } from "../../c/model.js";
import { abiOf, pointee, pointsToConst, resolve } from "../../c/types.js";
import type { ParamFacts } from "../../facts/model.js";
import { handleTypeOf } from "../../read/handle-type.js";
import { ANY, DEEP, type Origin } from "../values/origin.js";
import { changeOf, isInside } from "./counts.js";
import { holdingsOf } from "./holders.js";
import type { Releasers } from "./releasers.js";
import { isExposed, type Subject, typeAt } from "./subject.js";

export function fateOf(subject: Subject, index: number, origin: Origin, releasers: Releasers): ParamFacts {
  const { summary } = subject;
  const type = typeAt(subject, index);
  const changes = releasers.countsOf(type).map((place) => changeOf(summary, origin.start, place));
  const holding = holderOf(subject, index, origin, releasers);
  if (changes.some((by) => by > 0))
    return { fate: "referenced", ...(holding?.holder !== undefined && { holder: holding.holder }) };
  const freed = [...summary.frees.keys()].filter((atom) => atom.origin === origin);
  const isLowered = changes.some((by) => by < 0);
  // What is taken from a count in a part is not known to be taken on every path, unless that is all that the function is for.
  const isDropped =
    isLowered &&
    (subject.origins.length === 1 || [...summary.counts].some(([at, by]) => at.origin === origin && by < 0));
  if (freed.length > 0 && !holding && ((summary.alwaysFreed >>> origin.index) & 1 || isDropped))
    return { fate: "freed" };
  // A buffer is often put in a struct whose flags say that it is not to be freed.
  const isFreed =
    freed.some(({ exact, offset }) => exact && offset <= 0) &&
    ((handleTypeOf(type) && !pointsToConst(type)) || holding?.freedWithHolder);
  if (isFreed) return { fate: "freed", sometimes: true, ...holding };
  if (holding) return { fate: "stored", ...holding };
  const isTouched =
    freed.length > 0 ||
    (abiOf(subject.fn.type.result) === "pointer" && summary.result.some((atom) => atom.origin === origin)) ||
    isLowered ||
    holdingsOf(subject, origin).some(({ holder }) => holder !== index);
  const isOpen = isTouched || isExposed(summary, (each) => each === origin) || lendsPointers(subject, type, origin);
  return isOpen ? {} : { fate: "used" };
}

/** Of several holders, the one that comes nearest to owning it. */
function holderOf(subject: Subject, index: number, origin: Origin, releasers: Releasers): ParamFacts | undefined {
  // It may be a reference that the holder takes, of a type whose releaser is not understood.
  const isRaised = [...subject.summary.counts].some(([at, by]) => by > 0 && isInside(at, origin));
  const isObject = handleTypeOf(typeAt(subject, index)) !== undefined;
  const [best, other] = holdingsOf(subject, origin)
    .filter(({ holder, exact }) => holder !== index && (exact || (!isObject && holder !== undefined)))
    // A store into text or a function comes of taking a length for a pointer.
    .filter(({ type }) => !type || canHoldPointers(type))
    .map(({ holder, type, path, exact }) => {
      // A pointer that is handed back through an out-parameter is not thereby given up.
      // Far from the holder, equal offsets are too often of different types.
      const isMade = holder === "result" || (typeof holder === "number" && type !== typeAt(subject, holder));
      const freed =
        type && exact && !isRaised && path.length > 0 && path.length <= (isMade ? 2 : 3)
          ? releasers.freesPart(type, path)
          : undefined;
      const rank = freed ? 0 : holder === undefined || holder === "library" ? 2 : freed === undefined ? 1 : 3;
      return { holder, freed, rank, isField: typeof holder === "number" && path.length === 1 && path[0] !== ANY };
    })
    .sort((a, b) => a.rank - b.rank);
  if (!best) return undefined;
  return {
    ...(best.holder !== undefined && { holder: best.holder }),
    ...(best.freed !== undefined && { freedWithHolder: best.freed }),
    ...(best.isField && !other && !isLinkedOn(subject, origin) && { inPlace: true }),
  };
}

function canHoldPointers(type: CType): boolean {
  return ["record", "void", "pointer"].includes(resolve(pointee(type) as CType).kind);
}

/** What the holder had before is put somewhere else, as the head of a list is. */
function isLinkedOn({ summary }: Subject, held: Origin): boolean {
  const before = summary.stores
    .filter(({ value }) => value.some(({ origin }) => origin === held))
    .map(({ at }) => at.origin.field(at.step));
  return summary.stores.some(({ at, value }) =>
    value.some(({ origin }) => before.includes(origin) && origin !== at.origin.field(at.step)),
  );
}

/** Whether a pointer that the caller put in it is kept somewhere else. */
function lendsPointers({ summary }: Subject, type: CType, origin: Origin): boolean {
  const target = resolve(pointee(type) as CType);
  const fields = target.kind === "record" ? target.record.layout?.fields : undefined;
  const holdsPointer = (field: CType): boolean => ["pointer", "record", "array"].includes(resolve(field).kind);
  const isPointer = ({ root, depth, first: { index } }: Origin): boolean => {
    if (root !== origin || depth === 0) return false;
    if (!fields) return target.kind === "pointer";
    const candidates =
      index === ANY || index === DEEP ? fields : fields.filter(({ offset }) => offset <= index).slice(-1);
    return candidates.some((field) => holdsPointer(field.type));
  };
  return (
    summary.stores.some(({ at, value }) => at.origin.root !== origin && value.some((atom) => isPointer(atom.origin))) ||
    isExposed(summary, isPointer)
  );
}
