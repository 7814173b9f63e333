// Tells a summary in the terms of the declaration.
import type { CType } from "../../c/model.js";
import { abiOf, functionOf, integerOf, pointee, resolve } from "../../c/types.js";
import type { FunctionFacts, ParamFacts } from "../../facts/model.js";
import { truncate } from "../run/numbers.js";
import type { Origin } from "../values/origin.js";
import { constantOf } from "../values/value.js";
import { accessOf } from "./access.js";
import { fateOf } from "./fate.js";
import { outputFacts } from "./outputs.js";
import type { Releasers } from "./releasers.js";
import { isExposed, type Subject, typeAt } from "./subject.js";

export function factsOf(subject: Subject, releasers: Releasers): FunctionFacts {
  const { summary, origins, fn } = subject;
  const facts: FunctionFacts = {};
  if (summary.jumps) facts.jumps = summary.returns ? "sometimes" : "always";
  if (!summary.returns) return facts;
  const type = fn.type.result;
  const result = isData(type) && outputFacts(subject, "result", type, summary.result, releasers);
  if (result) facts.result = result;
  const returns = constantsOf(subject);
  if (returns) facts.returns = returns;
  origins.forEach((origin, index) => {
    const param = origin && paramFacts(subject, index, origin, releasers);
    if (!param || Object.keys(param).length === 0) return;
    facts.params ??= {};
    facts.params[index] = param;
  });
  return facts;
}

function isData(type: CType): boolean {
  return abiOf(type) === "pointer" && !functionOf(type);
}

function paramFacts(subject: Subject, index: number, origin: Origin, releasers: Releasers): ParamFacts {
  const { summary } = subject;
  const type = typeAt(subject, index);
  const facts = { ...fateOf(subject, index, origin, releasers), ...accessOf(summary, origin, type) };
  const inner = pointee(type) as CType;
  if (!pointee(inner) || !isData(inner)) return facts;
  const old = origin.field(0);
  const written = summary.stores.find(({ at }) => at === origin.start)?.value.filter((atom) => atom !== old.start);
  // A cursor that is moved on is no new pointer.
  const isOut =
    written &&
    !isExposed(summary, (each) => each === origin) &&
    facts.writes !== "array" &&
    !written.some((atom) => atom.origin.root === origin);
  const out = isOut && outputFacts(subject, index, inner, written, releasers);
  if (out) facts.out = out;
  if (summary.frees.has(old.start)) facts.freesTarget = true;
  return facts;
}

function constantsOf({ fn, summary }: Subject): number[] | undefined {
  const integer = resolve(fn.type.result).kind === "bool" ? undefined : integerOf(fn.type.result);
  const numbers = summary.result.map((atom) => constantOf(atom.alone));
  if (!integer || numbers.length === 0 || numbers.includes(undefined)) return undefined;
  const values = (numbers as number[]).map((number) => truncate(number, integer.size, integer.signed));
  // The largest unsigned values have no exact number.
  return !integer.signed && values.some((value) => value < 0) ? undefined : [...new Set(values)].sort((a, b) => a - b);
}
