// Object systems: a type with no releaser of its own is released as the counted type that it derives from.

import type { CFunction } from "../../../c/model.js";
import { isMadeByCleanupMacro } from "../../../read/annotations.js";
import { isSpelled } from "../../../read/data-types.js";
import { baseOf, type HandleType, handleName, handleTypeOf, isRecord, lineageOf } from "../../../read/handle-type.js";
import * as lex from "../../../read/lexicon/index.js";
import type { Api, Ending, Handle } from "../../../read/model.js";
import { pascalCase, wordsOf } from "../../../read/names/words.js";
import type { TypeReleasers } from "./model.js";

/** `untyped` are the releasers that take no handle. */
export function readInheritance(
  untyped: Ending[],
  endingsOf: (type: Handle | undefined) => Ending[],
  api: Api,
): { roots: Ending[]; of(type: Handle): Partial<TypeReleasers> | undefined } {
  const refOf = ({ fn }: Ending) =>
    fn.words.endsWith("unref") && fn.params.length === 1 ? fn.twin("unref", "ref") : undefined;
  // `x_object_unref(void *)` is for an XObject and all that derives from it.
  const roots = untyped.filter((each) => each.subject.untyped && refOf(each) && each.fn.words.has(lex.ROOT_UNREF));
  const byTypeName = new Map(roots.map((each) => [each.fn.words.list.slice(0, -1).join(""), each]));
  const typedefs = new Set(roots.length > 0 ? api.model.typedefs.map(({ name }) => name) : []);
  const cleanups = roots.length > 0 ? cleanupsOf(api) : undefined;
  const handles = new Map(api.handles.map((handle) => [handle.c, handle]));

  const unrefOf = ({ c, name, fields }: Handle): Ending | undefined => {
    const isDerived = wordsOf(baseOf(c)?.field.name).has(lex.BASE_FIELD);
    for (const base of lineageOf(c)) {
      const counted = base !== c && isDerived ? endingsOf(handles.get(base)) : [];
      const found =
        byTypeName.get(handleName(base).toLowerCase()) ?? counted.find((each) => refOf(each) && !each.byAddress);
      if (found) return found;
    }
    const declared = cleanups?.get(c);
    if (declared) return roots.find(({ fn }) => fn.name === declared);
    const hasClass = lex.CLASS_SUFFIX.words.some((suffix) => typedefs.has(name + pascalCase([suffix])));
    return isRecord(c) && !fields && hasClass && roots.length === 1 ? roots[0] : undefined;
  };
  return {
    roots,
    of(handle) {
      const root = unrefOf(handle);
      if (!root) return undefined;
      const none = wordsOf("");
      const because = `${root.fn.name} releases the type that it derives from`;
      const subject = { ...root.subject, handle, kind: "handle", untyped: false } as const;
      // A new one that floats belongs to the first container that is given it.
      const floats = lineageOf(handle.c).some((each) => {
        const base = baseOf(each);
        return base && isSpelled(base.field.type, lex.FLOATING);
      });
      return {
        release: floats ? [] : [{ ...root, subject, family: none, object: none, topic: none, because }],
        clear: [],
        ref: refOf(root),
        doubts: floats ? [`a new ${handle.name} is a floating reference`] : [],
        inherited: true,
      };
    },
  };
}

/** For each type with a cleanup macro, the function that this ends up calling, through those of its bases. */
function cleanupsOf({ functions, model }: Api): Map<HandleType, string> {
  const all: CFunction[] = [...functions.map(({ c }) => c), ...model.neighbours.filter((each) => "linkage" in each)];
  const wrappers = new Map(
    all.filter((fn) => fn.calls?.length === 1 && isMadeByCleanupMacro(fn)).map((fn) => [fn.name, fn]),
  );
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
