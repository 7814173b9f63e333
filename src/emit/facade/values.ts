// The expression that turns a C value into the façade's.
import type { CRecord } from "../../c/model.js";
import { abiOf, pointee } from "../../c/types.js";
import type { FacadeClass, Length, PointerValue, Value } from "../../infer/facade/model.js";
import type { Release } from "../../infer/ownership/model.js";
import { releaserName } from "../raw/scope.js";
import { recordName } from "../raw/type-text.js";
import { integerLiteral, stringLiteral } from "../text.js";
import type { FacadeFile } from "./file.js";

/** What an expression can refer to where it stands. */
export interface Surroundings {
  file: FacadeFile;
  /** Names the value in an error. */
  where: string;
  /** The symbol of the C function that gives the value, if one does. */
  maker?: string;
  length(length: Length): string;
  /** The object that a parameter is. */
  object(index: number): string;
  /** What C was given for a parameter. */
  argument(index: number): string;
  /** What a borrowed handle lasts as long as, when no parameter says. */
  lender?: () => string;
}

export const UNIT_SIZE = { utf8: 1, utf16: 2, utf32: 4 } as const;

/** `source` is used once, and before anything else. */
export function convert(value: Value, source: string, around: Surroundings): string {
  const { file } = around;
  switch (value.kind) {
    case "plain":
      return value.enum && !value.enum.flags ? `${source} as ${value.enum.name}` : source;
    case "size":
      return file.call("exactNumber", source, stringLiteral(around.where));
    case "bigint":
      return `BigInt(${source})`;
    case "boolean":
      return `Boolean(${source})`;
    case "chars":
      return file.call("readChars", source, stringLiteral(around.where));
    case "struct":
      return toStruct(value, source, around);
    case "handle":
    case "memory":
      return toObject(value, source, around);
    default:
      if (!value.release) return copy(value, source, around);
      return file.call(
        "take",
        source,
        releaseFunction(value.release, around),
        `(owned$) => ${copy(value, "owned$", around)}`,
      );
  }
}

export function releaseFunction(
  release: Release,
  { file, argument, maker }: Pick<Surroundings, "file" | "argument" | "maker">,
): string {
  if (release.unexported) return file.ffiOnDemand(releaserName(release.name));
  const free = (): string => (maker === undefined ? file.use("free") : file.call("freeOf", stringLiteral(maker)));
  const fn = release.function ? file.ffi(release.name) : free();
  if (release.args.length <= 1 && release.args[0] !== "address") return fn;
  const args = release.args.map((arg, index) => {
    if (typeof arg === "string") return file.use(arg === "pointer" ? "POINTER" : "ADDRESS");
    if ("param" in arg) return argument(arg.param);
    const type = release.function?.type.params[index]?.type;
    if (type && pointee(type)) return "null";
    return type && abiOf(type) === "bool" ? String(arg.constant !== 0n) : integerLiteral(arg.constant);
  });
  return file.call("releaseWith", fn, ...args);
}

export function recordOf({ type }: FacadeClass, file: FacadeFile): string {
  return recordName(type as CRecord, file.types);
}

function toStruct(value: Value & { kind: "struct" }, source: string, around: Surroundings): string {
  const { class: owner, record, releasedBy } = value;
  const { file } = around;
  const held = owner?.storage && file.call("holding", owner.name, source);
  if (!releasedBy) return held ?? plainOf(value, source, around);
  const args = [held ?? source, recordName(record, file.types), file.ffi(releasedBy.name)];
  return held
    ? file.call("releasedByHand", ...args)
    : file.call("owningValue", ...args, `(view$) => ${plainOf(value, "view$", around)}`);
}

function plainOf(
  { record, counted }: Value & { kind: "struct" },
  source: string,
  { file, where }: Surroundings,
): string {
  if (!counted) return file.call("toPlain", source);
  const texts = counted.map(
    ({ path, text, count, by }) =>
      `[[${path.map(stringLiteral).join(", ")}], ${stringLiteral(text)}, ${stringLiteral(count)}${by ? `, "${by}"` : ""}]`,
  );
  const args = [source, recordName(record, file.types), stringLiteral(where), `[${texts.join(", ")}]`];
  return `${file.imports.use("counted-text", "countedPlain")}(${args.join(", ")})`;
}

export function structList(owner: FacadeClass, first: string, length: string, file: FacadeFile): string {
  return `${file.imports.use("struct-list", "structList")}(${owner.name}, ${recordOf(owner, file)}.size, ${first}, ${length})`;
}

export function writeArray(
  to: string,
  length: string,
  from: string,
  array: string,
  where: string,
  file: FacadeFile,
): string {
  return `${file.imports.use("room", "writeArray")}(${[to, length, from, array, where].join(", ")})`;
}

function toObject(value: PointerValue & { kind: "handle" | "memory" }, source: string, around: Surroundings): string {
  const { file } = around;
  const type = value.kind === "handle" ? value.class.name : file.use("NativeMemory");
  const lists = (value.kind === "handle" && value.lists) || [];
  const items = lists.map((index) => `...${file.imports.use("handing", "objectsIn")}(${around.object(index)})`);
  if (!value.release && !(value.isProduct && value.unknown))
    return borrowed(type, source, value.parents, around, items);
  const parents = value.parents.map((index) => around.object(index));
  if (!value.release) return file.call("unreleased", file.call("own", type, source, "undefined", ...parents));
  const owned = file.call("own", type, source, releaseFunction(value.release, around), ...parents);
  if (value.kind === "handle" && value.wasLent) return file.call("pinned", owned);
  return value.kind === "handle" && value.copyOf !== undefined
    ? file.call("asCopyOf", owned, around.object(value.copyOf))
    : owned;
}

function borrowed(type: string, source: string, lenders: number[], around: Surroundings, items: string[] = []): string {
  const [first = around.lender?.(), ...others] = lenders.map((index) => around.object(index));
  const object = around.file.call("borrow", type, source, first);
  others.push(...items);
  return others.length > 0 ? around.file.call("alsoFrom", object, ...others) : object;
}

/** `count` as a number of elements. */
export function inElements(count: string, { per, bits }: Length & { from: "param" }): string {
  if (bits) return `Math.ceil(Number(${count}) / ${bits})`;
  return per ? `Math.floor(Number(${count}) / ${per})` : count;
}

function lengthInBuffer(index: number | undefined, source: string, around: Surroundings): string | undefined {
  if (index === undefined) return undefined;
  return `${around.file.imports.use("convert", "lengthInBuffer")}(${source}, ${around.object(index)})`;
}

function copy(value: PointerValue, source: string, around: Surroundings): string {
  const { file } = around;
  const length = "length" in value && value.length ? around.length(value.length) : undefined;
  const where = stringLiteral(around.where);
  switch (value.kind) {
    case "string": {
      if (value.encoding !== "utf8") return file.call("readWideText", source, UNIT_SIZE[value.encoding], where, length);
      if (value.span) {
        const { start, end, isEnd } = value.span;
        const other = around.argument(isEnd ? start : end);
        return `${file.imports.use("spans", isEnd ? "spanRest" : "spanText")}(${source}, ${other}, ${where})`;
      }
      const within =
        value.atMost && `${file.imports.use("convert", "lengthWithin")}(${source}, ${around.length(value.atMost)})`;
      const text = file.call(
        "readText",
        source,
        where,
        length ?? within ?? lengthInBuffer(value.inBuffer, source, around),
      );
      if (value.echoes === undefined) return text;
      return file.call("textOrEcho", around.object(value.echoes), `() => ${text}`);
    }
    case "strings": {
      const within =
        value.atMost && `${file.imports.use("room", "itemsWithin")}(${source}, ${around.length(value.atMost)})`;
      const item = `(item) => ${file.call("readText", "item", where)}`;
      return file.call("readList", source, length ?? within ?? "undefined", item);
    }
    case "handles": {
      const item = borrowed(value.class.name, "item$", value.parents, around);
      return file.call("readList", source, length, `(item$) => ${item}`);
    }
    case "array":
      if (value.filledFrom) return writeArray(source, length as string, value.filledFrom, value.array, where, file);
      if (value.mayEndAtNul) return file.call("readTextBytes", source, length);
      return file.call("readArray", source, value.array, length);
    default:
      return source;
  }
}
