// Object systems: a type with no releaser of its own is released as the counted type that it derives from.
import type { CFunction, CRecord } from "../../../c/model.js";
import { resolve, typedefChain } from "../../../c/types.js";
import { handleName, handleTypeOf, isRecord } from "../../handle-type.js";
import type { Survey } from "../library.js";
import type { HandleType } from "../model.js";
import { isUntyped } from "../site.js";
import { isMadeByCleanupMacro } from "./declared.js";
import type { Ending } from "./ending.js";

export interface Inheritance {
  unref: Ending;
  ref: CFunction;
  /** A new one belongs to the first container that is given it. */
  floating: boolean;
}

const BASE_FIELD = /^_*(parent|base|super|g?_?object)/i;

/** The structs that it starts with, nearest first. */
export function basesOf(type: HandleType): CRecord[] {
  const bases: CRecord[] = [];
  for (let field = firstField(type); field; field = firstField(field.record)) bases.push(field.record);
  return bases;
}

function firstField(type: HandleType): { record: CRecord; spellings: string[]; name: string } | undefined {
  const field = isRecord(type) ? type.layout?.fields[0] : undefined;
  const inner = field && resolve(field.type);
  return field && inner?.kind === "record"
    ? { record: inner.record, spellings: typedefChain(field.type), name: field.name }
    : undefined;
}

/** `untyped` are the releasers that take no handle. */
export function readInheritance(
  untyped: Ending[],
  ofType: (type: HandleType) => Ending[],
  { api }: Survey,
): { roots: Ending[]; of(type: HandleType): Inheritance | undefined } {
  const refOf = ({ subject }: Ending) => api.byName.get(subject.fn.name.replace(/unref$/, "ref"));
  const counts = (each: Ending) =>
    /unref$/.test(each.subject.fn.name) && each.subject.fn.type.params.length === 1 && refOf(each);
  // `x_object_unref(void *)` is for an XObject and all that derives from it.
  const roots = untyped.filter(
    (each) => isUntyped(each.subject) && counts(each) && api.signature(each.subject.fn).words.at(-2) === "object",
  );
  const byTypeName = new Map(roots.map((each) => [api.signature(each.subject.fn).words.slice(0, -1).join(""), each]));
  const typedefs = new Set(roots.length > 0 ? api.model.typedefs.map(({ name }) => name) : []);
  const cleanups = roots.length > 0 ? cleanupsOf(api.functions, api.model.neighbours) : undefined;

  const unrefOf = (type: HandleType): Ending | undefined => {
    const name = handleName(type);
    const isDerived = BASE_FIELD.test(firstField(type)?.name ?? "");
    for (const base of [type, ...basesOf(type)]) {
      const found =
        byTypeName.get(handleName(base).toLowerCase()) ??
        (base !== type && isDerived ? ofType(base).find((each) => counts(each) && !each.byAddress) : undefined);
      if (found) return found;
    }
    const declared = cleanups?.get(type);
    if (declared) return roots.find(({ subject }) => subject.fn.name === declared);
    const isOpaque = isRecord(type) && !type.layout;
    const hasClass = ["Class", "Iface", "Interface"].some((suffix) => typedefs.has(name + suffix));
    return isOpaque && hasClass && roots.length === 1 ? roots[0] : undefined;
  };
  return {
    roots,
    of(type) {
      const unref = unrefOf(type);
      if (!unref) return undefined;
      const spellings = [type, ...basesOf(type)].flatMap((each) => firstField(each)?.spellings ?? []);
      return {
        unref: {
          ...unref,
          subject: { ...unref.subject, handle: type, kind: "handle" },
          family: [],
          object: [],
          because: `${unref.subject.fn.name} releases the type that it derives from`,
        },
        ref: refOf(unref) as CFunction,
        floating: spellings.some((name) => /unowned|floating/i.test(name)),
      };
    },
  };
}

/** For each type with a cleanup macro, the function that this ends up calling, through those of its bases. */
function cleanupsOf(own: CFunction[], neighbours: Survey["api"]["model"]["neighbours"]): Map<HandleType, string> {
  const all = [...own, ...neighbours.filter((each) => "linkage" in each)].filter(({ calls }) => calls?.length === 1);
  const wrappers = new Map(all.filter(isMadeByCleanupMacro).map((fn) => [fn.name, fn]));
  const cleanups = new Map<HandleType, string>();
  for (const fn of wrappers.values()) {
    const type = fn.type.params[0] && handleTypeOf(fn.type.params[0].type);
    let callee = fn.name;
    for (let depth = 0; depth < 16 && wrappers.has(callee); depth++)
      callee = wrappers.get(callee)?.calls?.[0] as string;
    if (type) cleanups.set(type, callee);
  }
  return cleanups;
}
