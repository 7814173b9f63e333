import type { Inspected } from "./inspected.js";

/** A binding on several targets as one: each name as the first target that has it sees it. */
export function combine(all: Inspected[]): Inspected {
  const [first] = all as [Inspected];
  if (all.length === 1) return first;
  const unique = <T extends { name: string }>(of: (each: Inspected) => T[]): T[] => {
    const seen = new Set<string>();
    return all.flatMap((each) => {
      const added = of(each).filter(({ name }) => !seen.has(name));
      for (const { name } of added) seen.add(name);
      return added;
    });
  };
  const functions = unique(({ bindings }) => bindings.functions);
  const shown = new Set(functions);
  const enumerators = unique(({ model }) => model.enums.flatMap((each) => each.enumerators));
  const listed = new Set(enumerators);
  return {
    model: {
      ...first.model,
      records: unique(({ model }) => model.records),
      constants: unique(({ model }) => model.constants),
      enums: all.flatMap(({ model }) =>
        model.enums.map((each) => ({ ...each, enumerators: each.enumerators.filter((one) => listed.has(one)) })),
      ),
    },
    bindings: { ...first.bindings, functions, skipped: unique(({ bindings }) => bindings.skipped) },
    ownership: {
      ...first.ownership,
      functions: new Map(all.flatMap(({ ownership }) => [...ownership.functions].filter(([fn]) => shown.has(fn)))),
      handles: new Map(all.flatMap(({ ownership }) => [...ownership.handles])),
    },
    facade: {
      ...first.facade,
      classes: unique(({ facade }) => facade.classes),
      functions: unique(({ facade }) => facade.functions),
    },
  };
}
