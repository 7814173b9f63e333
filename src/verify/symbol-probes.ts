import type { CFunction, CGlobal, CModel } from "../c/model.js";
import { spellPrototype } from "../c/spell.js";
import { claim, factProbe, type Probe, type Subject } from "./probe.js";
import { shapeFacts, typeFacts } from "./shape.js";
import { anObjectOf, type TypeNames } from "./type-names.js";

export function symbolProbes({ functions, globals }: CModel, names: TypeNames): Probe[] {
  return [
    ...functions.flatMap((fn) => functionProbes(fn, names)),
    ...globals.flatMap((global) => globalProbes(global, names)),
  ];
}

function functionProbes(fn: CFunction, names: TypeNames): Probe[] {
  const subject: Subject = { category: "functions", declaration: fn, label: fn.name };
  if (fn.linkage === "macro") return macroProbes({ ...subject, usesMacros: true }, fn, names);
  const spelled = names.spell(fn.type);
  const denial = `its signature is not ${spellPrototype(fn)} for the compiler`;
  const same = claim(`__builtin_types_compatible_p(__typeof__(${fn.name}), ${spelled})`, denial);
  const signature = spelled === undefined ? [] : [factProbe(subject, [same])];
  if (fn.linkage === "inline") return signature;
  return [...signature, symbolProbe(subject, fn, (id) => `void *gf_${id} = (void *)&${fn.name};`)];
}

/** That a macro can be called with these types, and gives this result. */
function macroProbes(subject: Subject, { name, type }: CFunction, names: TypeNames): Probe[] {
  const params = type.params.map((param) => names.spell(param.type));
  if (params.includes(undefined)) return [];
  const call = `${name}(${params.map((param) => anObjectOf(param as string)).join(", ")})`;
  // It may be a statement, which can only stand in a function.
  const probe = factProbe(subject, shapeFacts("(*gf_result)", type.result));
  const source = (id: number) =>
    `void gf_call${id}(void) { __typeof__(({ ${call}; })) *gf_result; static __attribute__((used)) ${probe.source(id)} }`;
  return [{ ...probe, source }];
}

function globalProbes(global: CGlobal, names: TypeNames): Probe[] {
  // Its name may be a macro for its symbol.
  const usesMacros = global.name !== global.symbol;
  const subject: Subject = { category: "globals", declaration: global, label: global.name, usesMacros };
  const facts = typeFacts(global.name, global.type, names);
  // The address of an imported variable is no constant.
  const symbol = symbolProbe(subject, global, (id) => `void *gf_${id}(void) { return (void *)&${global.name}; }`);
  return facts.length > 0 ? [factProbe(subject, facts), symbol] : [symbol];
}

function symbolProbe(subject: Subject, { symbol }: CFunction | CGlobal, source: Probe["source"]): Probe {
  const judge: Probe["judge"] = (object) =>
    object.hasSymbol(symbol) ? undefined : `its symbol is not ${symbol} for the compiler`;
  return { subject, source, judge };
}
