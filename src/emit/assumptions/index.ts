import type { CFunction } from "../../c/model.js";
import { flatMapped } from "../../flat-mapped.js";
import { groupBy } from "../../group-by.js";
import type { Facade, Guess } from "../../infer/facade/model.js";
import { paramIndex } from "../../infer/overrides.js";
import type { OwnershipModel } from "../../infer/ownership/model.js";
import { handleName } from "../../read/handle-type.js";
import { libraryVariable } from "../library-spec.js";
import { assume } from "./function.js";
import { type AssumedGuess, type AssumedType, type Assumptions, assumedLine } from "./model.js";

export function assumptionsOf(name: string, facade: Facade, ownership: OwnershipModel): Assumptions {
  const { bindings, classes } = facade;
  const members = [...classes.flatMap((each) => each.members), ...facade.functions];
  const calls = groupBy([...new Set(members.map(({ call }) => call))], (call) => call.function);
  const types = typesOf(facade, ownership);
  const releasers = new Set(Object.values(types).flatMap((each) => each.releasers));
  for (const { result, params } of ownership.functions.values())
    for (const slot of [result, ...params]) if (slot?.release) releasers.add(slot.release.name);

  for (const { release } of classes) if (release) releasers.add(release.name);

  const functions: Record<string, string> = Object.create(null);
  const guesses = new Map<string, AssumedGuess>();
  for (const fn of bindings.functions) {
    const own = calls.get(fn) ?? [];
    functions[fn.name] = assumedLine(assume(fn, own, { bindings, ownership, types, releasers }));
    for (const call of own)
      for (const each of call.guesses) guesses.set(`${fn.name} ${each.assumes}`, guessOf(fn, each));
  }
  for (const { type, fields } of classes) {
    for (const { field, guesses: ofField = [] } of fields) {
      const about = `${handleName(type)}.${field.name}`;
      for (const { assumes } of ofField) guesses.set(`${about} ${assumes}`, [about, assumes]);
    }
  }
  return { variable: libraryVariable(name), types, functions, guesses: [...guesses.values()] };
}

function typesOf({ classes }: Facade, { handles, functions }: OwnershipModel): Record<string, AssumedType> {
  const types: Record<string, AssumedType> = Object.create(null);
  const independent = new Set(classes.flatMap((each) => (each.independent ? [each.type] : [])));
  const counted = new Set(classes.flatMap((each) => (each.refCounted ? [each.type] : [])));
  for (const [type, { release, releasers, ref }] of handles) {
    const names = [...(release ? [release] : []), ...releasers.filter(({ call }) => !call)].map(({ name }) => name);
    if (names.length === 0) continue;
    types[handleName(type)] = {
      releasers: [...new Set(names)],
      counted: ref || counted.has(type) ? true : undefined,
      independent: independent.has(type) || undefined,
    };
  }
  const ofTypes = new Set(Object.values(types).flatMap((each) => each.releasers));
  const ofMemory = flatMapped([...functions], ([fn, { params }]) =>
    params.length === 1 && params[0]?.ownership === "consumed" && !fn.call && !ofTypes.has(fn.name) ? fn.name : [],
  );
  types.void = { releasers: [...ofMemory, "free"] };
  return types;
}

/** A guess's first setting is the one that confirms it. */
function guessOf(fn: CFunction, { assumes, settings }: Guess): AssumedGuess {
  const [key, setting] = Object.entries(settings[0]?.config.functions?.[fn.name]?.params ?? {})[0] ?? [];
  const at = key === undefined ? undefined : paramIndex(fn, key);
  if (at === undefined || !setting) return [fn.name, assumes];
  if (setting.kept !== undefined) return [fn.name, assumes, at, setting.kept ? "kept" : "used"];
  return setting.direction ? [fn.name, assumes, at, "fits"] : [fn.name, assumes];
}
