// Makes a function of a runtime's own FFI take and give what koffi's does. An engine makes a call fast only where it sees
// one callee and one type for each argument, so each function gets code of its own, which is written from its types alone.
import type { BuiltinFfi, Callee } from "./backend-builtin.js";
import type { Loans } from "./backend-builtin-loans.js";
import { callbackNesting } from "./backend-builtin-nesting.js";
import { wrongType } from "./check.js";
import { host } from "./host.js";
import type { NativeFunction, NativeType } from "./native.js";

/** The types that an FFI is told of. Narrower ones are widened here, since FFIs differ in what they do with those. */
export type Word = "void" | "i32" | "u32" | "i64" | "u64" | "f32" | "f64" | "buffer" | `${string}]`;

/** Bun's limit. */
const MOST_BUILTIN_PARAMETERS = 32;

/** It takes no record. One that it gives is the bytes of that record. */
export function passesExactly(ffi: BuiltinFfi, result: NativeType, params: NativeType[]): boolean {
  if (params.length > MOST_BUILTIN_PARAMETERS || params.some((type) => type === "..." || type.endsWith("]")))
    return false;
  if (result.endsWith("]") && !ffi.givesRecords) return false;
  // Apple's arm64 packs the stack, where a widened argument would displace the next.
  const { platform, arch } = host.process;
  const integers = params.filter((type) => !type.startsWith("f"));
  return platform !== "darwin" || arch !== "arm64" || !integers.slice(8).some((type) => /8|16|bool/.test(type));
}

/** What is given for a pointer: an address, null, a typed array, or a string or an array, which C is lent a copy of. */
type Form = "address" | "null" | "view" | "copy";

function formOf(value: unknown): Form {
  if (typeof value === "string" || Array.isArray(value)) return "copy";
  if (ArrayBuffer.isView(value)) return "view";
  if (value === null) return "null";
  return typeof value === "bigint" ? "address" : wrongType(value, "a pointer argument", "a pointer, memory or null");
}

/** For each form, code that tells whether `$` has another. */
const OTHER_FORM: Record<Form, string> = {
  address: 'typeof $ !== "bigint"',
  null: "$ !== null",
  view: "!isView($)",
  copy: '(typeof $ !== "string" && !Array.isArray($))',
};

export interface Linker {
  ffi: BuiltinFfi;
  loans: Loans;
  keepingErrno<T>(action: () => T): T;
}

function takesPointer(type: NativeType): boolean {
  return type === "string" || type.startsWith("pointer");
}

function wordOf(type: NativeType, form?: Form): Word {
  if (takesPointer(type)) return form === "view" ? "buffer" : "u64";
  return /^(.8|.16|bool)$/.test(type) ? "i32" : (type as Word);
}

function argumentText(ffi: BuiltinFfi, type: NativeType, form: Form | undefined, name: string): string {
  if (form) return { address: name, null: "0n", view: ffi.passedView(name), copy: `loans.lend(${name})` }[form];
  if (type === "bool") return `${name} ? 1 : 0`;
  return type === "i64" || type === "u64" ? ffi.passedWide(name) : name;
}

const RESULT_TEXTS: Partial<Record<NativeType, string>> = {
  i8: "(result << 24) >> 24",
  u8: "result & 0xff",
  i16: "(result << 16) >> 16",
  u16: "result & 0xffff",
  bool: "(result & 0xff) !== 0",
  i64: "signed(result)",
  u64: "unsigned(result)",
  pointer: "result === 0n ? null : result",
  string: "result === 0n ? null : stringAt(result)",
};

let wideHalves: { whole: BigInt64Array; halves: Int32Array } | undefined;

/** A number where that is exact. Going through memory is several times as fast as `Number()`. */
function smallest(value: bigint, lowestHalf: number): number | bigint {
  if (!wideHalves) {
    const whole = new BigInt64Array(1);
    wideHalves = { whole, halves: new Int32Array(whole.buffer) };
  }
  const { whole, halves } = wideHalves;
  whole[0] = value;
  const high = halves[1] as number;
  const number = high * 2 ** 32 + ((halves[0] as number) >>> 0);
  return high >= lowestHalf && Number.isSafeInteger(number) ? number : value;
}

interface Plan {
  linker: Linker;
  callee: Callee;
  result: NativeType;
  params: NativeType[];
  /** Gives the function to call from deeply nested callbacks. */
  whenDeep: (() => NativeFunction) | undefined;
}

/** It calls C if the pointer arguments have these forms, and otherwise `fallback.call`. */
function specialised(plan: Plan, forms: (Form | undefined)[], fallback: { call: NativeFunction }): NativeFunction {
  const { linker, callee, result, params, whenDeep } = plan;
  const { ffi, loans } = linker;
  const names = params.map((_, index) => `a${index}`);
  const words = params.map((type, index) => wordOf(type, forms[index]));
  const args = params.map((type, index) => argumentText(ffi, type, forms[index], `a${index}`));
  const others = forms.flatMap((form, index) => (form ? OTHER_FORM[form].replaceAll("$", `a${index}`) : []));
  const guard = others.length > 0 ? `if (${others.join(" || ")}) return fallback.call(${names});` : "";
  const deep = whenDeep ? `if (nesting.isDeep) return whenDeep()(${names});` : "";
  // A string result may lie in a lent string, so it is read before the loans end.
  const call = `const result = call(${args}); return ${RESULT_TEXTS[result] ?? "result"};`;
  const body = forms.includes("copy")
    ? `const mark = loans.count; try { ${call} } finally { loans.endAt(mark); }`
    : call;
  return linker.keepingErrno(() => {
    const scope = {
      call: ffi.link(callee, wordOf(result), words),
      fallback,
      nesting: callbackNesting(),
      whenDeep,
      loans,
      isView: ArrayBuffer.isView,
      ...ffi.helpers,
      stringAt: ffi.stringAt,
      signed: (value: bigint) => smallest(value, -(2 ** 31)),
      unsigned: (value: bigint) => smallest(value, 0),
    };
    const code = `const { ${Object.keys(scope)} } = scope; return (${names}) => { ${deep} ${guard} ${body} };`;
    return new Function("scope", code)(scope);
  });
}

const LONGEST_CHAIN = 4;

/**
 * Ask `passesExactly` first. The result is the head of a chain, which gets a link for each mix of forms that a call
 * brings. Most functions see one or two. Those that the chain has no room for are looked up.
 */
export function builtinFunction(
  linker: Linker,
  callee: Callee,
  result: NativeType,
  params: NativeType[],
  whenDeep?: () => NativeFunction,
): NativeFunction {
  const known = new Map<string, NativeFunction>();
  const link = (formAt: (index: number) => Form): NativeFunction => {
    const forms = params.map((type, index) => (takesPointer(type) ? formAt(index) : undefined));
    const key = `${forms}`;
    if (known.has(key)) return known.get(key) as NativeFunction;
    const fallback = {
      call(...args: unknown[]): unknown {
        const next = link((index) => formOf(args[index]));
        if (known.size <= LONGEST_CHAIN) fallback.call = next;
        return next(...args);
      },
    };
    const fn = specialised(
      { linker, callee, result, params, whenDeep: known.size === 0 ? whenDeep : undefined },
      forms,
      fallback,
    );
    known.set(key, fn);
    return fn;
  };
  return link(() => "address");
}
