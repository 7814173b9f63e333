import * as z from "zod/mini";
import type {
  BindingOptions,
  CallbackOverride,
  ClassOverride,
  FieldOverride,
  FunctionOverride,
  Loading,
  ParamOverride,
  SlotOverride,
} from "./options.js";

/** A schema for every key of `T`, so that an option cannot be added to one and not the other. */
type Shape<T> = { [Key in keyof Required<T>]: z.ZodMiniType<T[Key]> };

const described = (what: string) => ({ error: what });
const text = z.string(described("a string")).check(z.minLength(1, described("a string that is not empty")));
const flag = z.boolean(described("true or false"));
const off = z.literal(false);
const texts = z.union([text, z.array(text)], described("a string or a list of strings"));
const textOrOff = z.union([text, off], described("a string or false"));

function oneOf<const T extends string>(...values: T[]) {
  return z.enum(values, described(`one of ${values.map((value) => `"${value}"`).join(", ")}`));
}

function options<T>(shape: Shape<T>): z.ZodMiniType<T> {
  const optional = Object.entries<z.ZodMiniType>(shape).map(([key, schema]) => [key, z.optional(schema)]);
  return z.strictObject(Object.fromEntries(optional), described("an object")) as z.ZodMiniType as z.ZodMiniType<T>;
}

function byName<T>(schema: z.ZodMiniType<T>) {
  return z.record(z.string(), schema, described("an object"));
}

const failures = [
  oneOf("nonzero", "negative", "zero", "errno", "lastError"),
  z.strictObject({ unless: z.array(z.union([z.number(), text])) }),
] as const;
const FAILURES = '"nonzero", "negative", "zero", "errno", "lastError" or { unless: [...] }';

const slot: Shape<SlotOverride> = {
  borrowedFrom: z.array(z.union([text, z.number()]), described("a list of names or positions")),
  ownership: oneOf("owned", "borrowed", "consumed", "unknown"),
  release: text,
  nullable: flag,
  moves: flag,
  as: oneOf("string", "utf16", "strings", "bytes", "boolean", "number", "bigint", "pointer"),
  length: z.union([text, z.number(), off], described("a name, a position or false")),
};

const callback = { lent: flag, givesNull: flag };

const param = options<ParamOverride>({
  ...slot,
  name: text,
  direction: oneOf("in", "out", "inout"),
  kept: flag,
  ...callback,
  minLength: z.union([z.number(), text], described("a number or a name")),
  keptOnFailure: flag,
  when: z.union([text, z.number()], described("a name or a position")),
  has: z.union([z.int(), text], described("an integer or the name of a constant")),
  is: z.union([z.int(), text], described("an integer or the name of a constant")),
  value: z.union([z.number(), text, z.null()], described("a number, null or the name of a constant")),
  enum: text,
});

const functionOverride = options<FunctionOverride>({
  name: text,
  class: textOrOff,
  result: options(slot),
  params: byName(param),
  replaces: flag,
  ends: z.array(z.union([z.number(), text]), described("a list of numbers or constants")),
  code: z.union([text, z.number(), off], described("a name, a position or false")),
  fails: z.union([...failures, z.literal("invalid"), off], described(`false, "invalid", ${FAILURES}`)),
  jumps: flag,
});

/** The longest delay that a timer takes. */
const LONGEST_TIMEOUT = 2 ** 31 - 1;
const milliseconds = described(`a number of milliseconds from 1 to ${LONGEST_TIMEOUT}`);

const classOverride = options<ClassOverride>({
  name: text,
  release: text,
  create: textOrOff,
  independent: flag,
  waitsForItems: flag,
  fold: flag,
  fields: byName(
    options<FieldOverride>({
      nullable: flag,
      ...callback,
      freed: flag,
      length: z.union(
        [text, z.array(text).check(z.minLength(1)), off],
        described("a field's name, a list of them or false"),
      ),
    }),
  ),
  idleTimeout: z.number(milliseconds).check(z.gte(1, milliseconds), z.lte(LONGEST_TIMEOUT, milliseconds)),
});

export const bindingSchema = options<BindingOptions>({
  headers: texts,
  out: text,
  library: z.union([text, byName(text)], described("a string, or an object of them by platform")),
  loading: options<Loading>({ global: flag, lazy: flag }),
  sources: texts,
  shim: flag,
  includeDirs: texts,
  defines: z.union(
    [z.array(text), byName(z.union([z.string(), z.number(), z.literal(true)]))],
    described('a list of "NAME=value" strings, or an object of strings, numbers and true'),
  ),
  undefines: z.array(text, described("a list of strings")),
  pkgConfig: texts,
  target: text,
  targets: z.union(
    [text, z.array(text).check(z.minLength(1, described("a list that is not empty")))],
    described("a string or a list of strings"),
  ),
  cc: text,
  format: oneOf("ts", "js"),
  async: texts,
  include: texts,
  exclude: texts,
  includeHeaders: texts,
  excludeHeaders: texts,
  facts: textOrOff,
  strict: flag,
  depfile: text,
  prefix: z.union([z.string(), z.array(z.string())], described("a string or a list of strings")),
  classes: byName(classOverride),
  functions: byName(functionOverride),
  callbacks: byName(options<CallbackOverride>(callback)),
  names: byName(text),
  errors: z.union(
    [options({ fails: z.union(failures, described(FAILURES)), message: text }), off],
    described("an object or false"),
  ),
});

/** The keys that the object at `path` may have. */
export function keysAt(path: PropertyKey[], schema: z.core.$ZodType = bindingSchema): string[] {
  if (schema instanceof z.ZodMiniOptional) return keysAt(path, schema.def.innerType);
  if (schema instanceof z.ZodMiniUnion) return schema.def.options.flatMap((option) => keysAt(path, option));
  if (schema instanceof z.ZodMiniRecord) return keysAt(path.slice(1), schema.def.valueType);
  if (!(schema instanceof z.ZodMiniObject)) return [];
  const [key, ...rest] = path;
  return key === undefined ? Object.keys(schema.shape) : keysAt(rest, schema.shape[String(key)] ?? off);
}
