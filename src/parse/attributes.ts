// GNU, C23 and MSVC attributes, which tree-sitter reads in few of the places where they may stand.
import { alignOf } from "../c/layout.js";
import type { Attribute } from "../c/model.js";
import { integerValue } from "../c/operand.js";
import { attempt, Refusal } from "../c/refusal.js";
import { memoizeText } from "../memoize.js";
import { spell } from "../preprocess/token.js";
import type { Cursor } from "./cursor.js";
import { evaluate } from "./expression/index.js";
import { readText } from "./expression/literals.js";
import { readTypeName, startsType } from "./type-name.js";

export interface ReadAttribute {
  name: string;
  args: Cursor[];
  /** Unless it is a GNU or C23 attribute. Before `struct` each spelling applies to something else. */
  keyword?: "__declspec" | "_Alignas";
}

/** What `aligned` means with no argument. */
const BIGGEST_ALIGNMENT = 16;
const MAX_ALIGNMENT = 2 ** 28;

const plain = memoizeText((name) => name.replace(/^__(.+)__$/, "$1"));

/** Reads the attributes that stand here, and tells whether there were any. */
export function readAttributes(cursor: Cursor, into: ReadAttribute[]): boolean {
  const start = cursor.at;
  for (;;) {
    if (cursor.peek() === "[" && cursor.peek(1) === "[") {
      readList(cursor.group("[").group("["), into);
      continue;
    }
    const keyword = cursor.keyword();
    if (keyword?.role !== "attribute") return cursor.at > start;
    cursor.next();
    if (keyword.word === "__attribute__") readList(cursor.group("(").group("("), into);
    else if (keyword.word === "__declspec") readList(cursor.group("("), into, "__declspec");
    else if (keyword.word === "_Alignas")
      into.push({ name: "aligned", args: [cursor.group("(")], keyword: "_Alignas" });
    else into.push({ name: keyword.word.replace(/^_+/, "").toLowerCase(), args: [] });
  }
}

function readList(list: Cursor, into: ReadAttribute[], keyword?: "__declspec"): void {
  while (!list.done) {
    const { kind, text } = list.next();
    const isNamespace = list.peek() === "::" || list.peek() === ":";
    if (kind !== "identifier" || isNamespace) continue;
    const args = list.peek() === "(" ? list.group("(").split(",") : [];
    into.push({ name: keyword && text === "align" ? "aligned" : plain(text), args, keyword });
  }
}

export function has(attributes: ReadAttribute[], name: string): boolean {
  return attributes.some((attribute) => attribute.name === name);
}

export function toModel(attributes: ReadAttribute[]): Attribute[] {
  return attributes.map(({ name, args }) => ({ name, args: args.map((arg) => spell(arg.rest())) }));
}

/** The `deprecated` field of a declaration, to be spread into it. */
export function deprecation(attributes: ReadAttribute[]): { deprecated?: string } {
  const attribute = attributes.findLast(({ name }) => name === "deprecated");
  if (!attribute) return {};
  const [argument] = attribute.args;
  const message = argument ? attempt(() => readText(argument.copy())) : "";
  return { deprecated: typeof message === "string" ? message : "" };
}

/** The alignments that are asked for, in bytes and in order. */
export function alignments(attributes: ReadAttribute[]): number[] {
  return attributes.flatMap(({ name, args }) => (name === "aligned" && alignmentIn(args[0]?.copy())) || []);
}

export function strictestAlignment(attributes: ReadAttribute[]): number | undefined {
  return alignments(attributes).reduce((most, align) => Math.max(most, align), 0) || undefined;
}

function alignmentIn(argument: Cursor | undefined): number {
  if (!argument) return BIGGEST_ALIGNMENT;
  if (startsType(argument)) {
    const type = readTypeName(argument);
    argument.scope.requireComplete(type);
    return alignOf(type);
  }
  const align = Number(integerValue(evaluate(argument)));
  if (align < 0 || align > MAX_ALIGNMENT || align & (align - 1)) throw new Refusal(`${align} is not a valid alignment`);
  return align;
}

const CONVENTIONS = /^(vectorcall|regcall|swift(async)?call|preserve_(most|all|none)|intel_ocl_bicc|interrupt)$/;

/** The calling convention that is asked for, unless it is the target's usual one. */
export function foreignConvention(attributes: ReadAttribute[], { scope }: Cursor): string | undefined {
  if (attributes.length === 0) return undefined;
  const { os, arch } = scope.types.target;
  const otherSystems = os !== "win32" ? "ms_abi" : arch === "x64" ? "sysv_abi" : undefined;
  return attributes.find(({ name }) => name === otherSystems || CONVENTIONS.test(name))?.name;
}
