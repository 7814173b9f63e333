import type { CModel, CValue } from "../../src/c/model.js";
import { abiOf } from "../../src/c/types.js";
import { parse } from "../../src/parse/index.js";
import type { Selection } from "../../src/parse/selection/patterns.js";
import { verify } from "../../src/verify/index.js";
import { read } from "../preprocess/helpers.js";

type Options = Parameters<typeof read>[1] & Selection;

/** Parses `main.h` out of these files. */
export function parsed(files: Parameters<typeof read>[0], options: Options = {}) {
  const pre = read(files, options);
  const { request, warnings } = pre;
  const model = parse(pre, request.target, options, (warning) => warnings.push(warning));
  return { model, request, warnings };
}

/** Throws unless the compiler confirms every declaration of the model. Gives how many that is. */
export function confirm({ model, request }: ReturnType<typeof parsed>, cc = "gcc"): number {
  const { confirmed } = verify(model, request, { cc }, ({ message }) => {
    throw new Error(message);
  });
  return Object.values(confirmed).reduce((sum, count) => sum + count);
}

export const names = (declarations: { name: string }[]) => declarations.map(({ name }) => name);

function spellValue(value: CValue): string {
  if (value.kind === "pointer") return `pointer 0x${value.address.toString(16)}`;
  if (value.kind !== "string") return String(value.value);
  return `string ${value.units.map((unit) => unit.toString(16).padStart(2 * value.unitSize, "0")).join("")}`.trim();
}

/** One line for each declaration, in the notation of the fixtures' README. */
export function outline(model: CModel): string[] {
  const renamed = ({ name, symbol }) => (name === symbol ? name : `${name}=${symbol}`);
  const functions = model.functions.map((fn) => {
    const params = [...fn.type.params.map(({ type }) => abiOf(type)), ...(fn.type.variadic ? ["..."] : [])];
    const signature = `${abiOf(fn.type.result)} ${fn.call ? fn.name : renamed(fn)}(${params.join(", ")})`;
    const args = fn.call?.args.map((arg) => ("param" in arg ? `$${arg.param}` : spellValue(arg.constant)));
    if (fn.call) return `${signature} -> ${fn.call.callee.name}(${args.join(", ")})`;
    return fn.linkage === "inline" ? `${signature} inline, calls ${fn.calls.join(" ") || "nothing"}` : signature;
  });
  const records = model.records.flatMap(({ name, own, layout }) => {
    if (!own || !layout) return [];
    const places = layout.fields.map((f) => `${f.name}@${f.bits ? `${f.bits.offset}:${f.bits.width}` : f.offset}`);
    return [`${name}: size ${layout.size} align ${layout.align}`, ...places].join(" ");
  });
  const enumerators = model.enums.flatMap(({ enumerators }) => enumerators.filter(({ own }) => own));
  return [
    ...functions,
    ...model.globals.map((global) => `global ${renamed(global)}`),
    ...records,
    ...enumerators.map(({ name, value }) => `${name} = ${value}`),
    ...model.constants.map(({ name, value }) => `${name} = ${spellValue(value)}`),
    ...model.skipped.map(({ name, reason }) => `skipped ${name}: ${reason}`),
  ];
}
