// Gives the models of one header on several targets one set of JavaScript types. No size or offset changes.
import { groupBy } from "../group-by.js";
import type { CFunction, CModel, CRecord, CType, Declaration, FunctionType } from "./model.js";
import { describeTargets } from "./target-sets.js";
import { integerOf } from "./types.js";

/** Changes the models in place. Where they disagree, the first one that has the widest type is followed. */
export function alignTargets(models: CModel[]): void {
  const counterparts = <T extends { name: string }>(of: (model: CModel) => T[]): T[][] => byName(models.flatMap(of));
  for (const alike of counterparts(({ typedefs }) => typedefs)) alignIn(alike, "type");
  for (const alike of counterparts(({ globals }) => globals)) alignIn(alike, "type");
  for (const alike of counterparts(functionsOf)) alignSignatures(alike.map(({ type }) => type));
  const owned = models.flatMap((model) => model.records.map((record) => ({ record, model })));
  for (const alike of groupBy(owned, ({ record }) => record.typedefNames[0] ?? record.name).values()) {
    alignRecords(alike, models);
  }
  for (const model of models) {
    const others = <T extends Declaration>(of: (model: CModel) => T[]): T[] => {
      const own = new Set(of(model).map(({ name }) => name));
      return counterparts(of).flatMap(([each]) => (each && !own.has(each.name) ? each : []));
    };
    model.elsewhere = {
      functions: others(functionsOf),
      records: others(({ records }) => records),
      constants: others(({ constants, enums }) => [...constants, ...enums.flatMap(({ enumerators }) => enumerators)]),
    };
  }
}

function byName<T extends { name: string }>(items: T[]): T[][] {
  return [...groupBy(items, ({ name }) => name).values()];
}

function functionsOf({ functions, unselected }: CModel): CFunction[] {
  return [...functions, ...unselected];
}

function alignRecords(alike: { record: CRecord; model: CModel }[], models: CModel[]): void {
  const fields = alike.flatMap(({ record, model }) => (record.layout?.fields ?? []).map((field) => ({ field, model })));
  for (const [name, having] of groupBy(fields, ({ field }) => field.name)) {
    alignIn(
      having.map(({ field }) => field),
      "type",
    );
    const targets = having.map(({ model }) => model.target);
    for (const { record, model } of alike) {
      if (!record.layout || targets.includes(model.target)) continue;
      const all = models.map(({ target }) => target);
      record.fieldsElsewhere = [...(record.fieldsElsewhere ?? []), { name, where: describeTargets(targets, all) }];
    }
  }
}

function alignSignatures(signatures: FunctionType[]): void {
  alignIn(signatures, "result");
  for (const alike of groupBy(signatures, ({ params }) => params.length).values()) {
    for (const index of (alike[0] as FunctionType).params.keys()) {
      alignIn(
        alike.flatMap(({ params }) => params[index] ?? []),
        "type",
      );
    }
  }
}

function alignIn<Key extends string>(holders: Record<Key, CType>[], key: Key): void {
  const types = aligned(holders.map((holder) => holder[key]));
  for (const [index, holder] of holders.entries()) holder[key] = types[index] as CType;
}

/** Types are shared between declarations, so one that changes is copied. */
function aligned(types: CType[]): CType[] {
  if (types.every(integerOf)) return alignedIntegers(types);
  if (types.every((type) => type.kind === "function")) alignSignatures(types);
  if (types.every((type) => type.kind === "pointer")) return alignedWithin(types, "to");
  if (types.every((type) => type.kind === "array")) return alignedWithin(types, "of");
  return types;
}

function alignedWithin<Key extends string, T extends Record<Key, CType>>(types: T[], key: Key): T[] {
  const inner = aligned(types.map((type) => type[key]));
  return types.map((type, index) => (inner[index] === type[key] ? type : { ...type, [key]: inner[index] }));
}

function alignedIntegers(types: CType[]): CType[] {
  const size = (type: CType): number => integerOf(type)?.size ?? 0;
  const widest = types.reduce((best, type) => (size(type) > size(best) ? type : best));
  const isAlike = (type: CType): boolean =>
    size(type) === size(widest) && integerOf(type)?.name === integerOf(widest)?.name;
  // Bytes are text and data, whose types must not pass for those of numbers.
  if (types.some((type) => size(type) === 1)) return types;
  return types.map((type) => (isAlike(type) ? type : { ...type, shownAs: widest }));
}
