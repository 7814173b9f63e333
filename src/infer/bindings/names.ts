// C keeps tags, macros and ordinary names apart; a module has one name space for values and one for types.
import type { CFunction, CModel, CRecord, CType, CTypedef } from "../../c/model.js";
import { resolve } from "../../c/types.js";
import type { ExportNames } from "./model.js";
import { signatureNames } from "./signatures.js";

export function exportNames(
  model: CModel,
  functions: CFunction[],
  views: Set<CRecord>,
  async: Set<CFunction>,
): ExportNames {
  const enumerators = model.enums.flatMap((each) => each.enumerators).filter(({ own }) => own);
  const all = new Set([...functions, ...model.globals, ...model.constants, ...enumerators].map(({ name }) => name));
  const claim = (...wanted: string[]): string => {
    let name = wanted.find((each) => !all.has(each)) ?? (wanted.at(-1) as string);
    while (all.has(name)) name += "_";
    all.add(name);
    return name;
  };

  const records = new Map<CRecord, string[]>();
  const typedefs = new Map<CTypedef, string>();
  for (const record of model.records) if (record.own || views.has(record)) records.set(record, []);
  for (const typedef of model.typedefs) {
    const record = namedRecord(typedef.type);
    const names = record && records.get(record);
    const isFirstName = names?.length === 0 && record?.typedefNames[0] === typedef.name;
    if (!typedef.own && !isFirstName) continue;
    const name = claim(typedef.name, `${typedef.name}_t`);
    typedefs.set(typedef, name);
    if (isFirstName) names.unshift(name);
    else names?.push(name);
  }
  for (const [record, names] of records) {
    const bare = record.tag ?? record.name;
    const tagged = `${record.keyword}_${bare}`;
    // Another library's tag may be the name of one of its functions, as `stat` is.
    if (names.length === 0) names.push(record.own ? claim(bare, tagged) : claim(tagged));
    else if (record.own && record.tag && !all.has(bare)) names.push(claim(bare));
  }
  const enums = new Map(
    model.enums
      .filter(({ own, tag, typedefNames }) => own && tag && !typedefNames.includes(tag))
      .map((each) => [each, claim(each.tag as string, `enum_${each.tag}`)]),
  );
  const signatures = signatureNames(model, functions, { typedefs, records }, claim);
  return {
    all,
    records,
    typedefs,
    enums,
    signatures,
    async: new Map([...async].map((fn) => [fn, claim(`${fn.name}Async`)])),
  };
}

/** The record that a typedef stands for. An array of one is C's way to have a record passed by reference. */
export function namedRecord(type: CType): CRecord | undefined {
  const resolved = resolve(type);
  const single = resolved.kind === "array" && resolved.length === 1 ? resolve(resolved.of) : resolved;
  return single.kind === "record" ? single.record : undefined;
}
