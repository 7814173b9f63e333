// Where two readings of one header disagree on what crosses to C.
import type { Place } from "../diagnostics.js";
import { sizeOf } from "./layout.js";
import type { CModel, CRecord, CType, CValue, Declaration, FunctionType } from "./model.js";
import { abiOf, functionOf, pointee, resolve } from "./types.js";

export interface Difference {
  /** As in "the layout of struct stat". */
  what: string;
  place: Place;
  /** Otherwise it is the value of a constant. */
  isInMemory: boolean;
}

/** Of what both declare. A record that either leaves opaque is not compared. */
export function differences(a: CModel, b: CModel): Difference[] {
  const compare = <T extends Declaration>(
    aspect: string,
    of: (model: CModel) => T[],
    agree: (one: T, other: T) => boolean,
  ): Difference[] => {
    const others = new Map(of(b).map((each) => [each.name, each]));
    return of(a).flatMap((each) => {
      const other = others.get(each.name);
      if (!other || agree(each, other)) return [];
      return { what: `the ${aspect} of ${each.name}`, place: each.place, isInMemory: aspect !== "value" };
    });
  };
  const sameSymbol = <T extends { symbol: string; type: CType }>(one: T, other: T): boolean =>
    one.symbol === other.symbol && sameForm(one.type, other.type);
  return [
    ...compare("layout", ({ records }) => records, sameLayout),
    ...compare("signature", ({ functions }) => functions, sameSymbol),
    ...compare("type", ({ globals }) => globals, sameSymbol),
    ...compare(
      "value",
      ({ constants }) => constants,
      (one, other) => valueText(one.value) === valueText(other.value),
    ),
    ...compare(
      "value",
      ({ enums }) => enums.flatMap(({ enumerators }) => enumerators),
      (one, other) => one.value === other.value,
    ),
  ];
}

function sameLayout({ layout: a }: CRecord, { layout: b }: CRecord): boolean {
  if (!a || !b) return true;
  const others = new Map(b.fields.map((field) => [field.name, field]));
  const fieldsAgree = a.fields.every(({ name, type, offset, bits }) => {
    const other = others.get(name);
    return (
      !other ||
      (offset === other.offset &&
        bits?.offset === other.bits?.offset &&
        bits?.width === other.bits?.width &&
        sameForm(type, other.type))
    );
  });
  return a.size === b.size && a.align === b.align && fieldsAgree;
}

/** Whether the same bits serve both. The sign of an integer plays no part in that. */
function sameForm(a: CType, b: CType): boolean {
  const [one, other] = [functionOf(a), functionOf(b)];
  if (one && other) return sameSignature(one, other);
  const [target, otherTarget] = [pointee(a), pointee(b)];
  if (target && otherTarget) return !isNumber(target) || !isNumber(otherTarget) || sameForm(target, otherTarget);
  if (abiOf(a) === "record" || abiOf(a) === "void") return abiOf(a) === abiOf(b);
  return abiOf(a).replace("u", "i") === abiOf(b).replace("u", "i") && sizeOf(a) === sizeOf(b);
}

function sameSignature(a: FunctionType, b: FunctionType): boolean {
  const paramsAgree =
    a.params.length === b.params.length &&
    a.params.every(({ type }, index) => sameForm(type, b.params[index]?.type as CType));
  return a.variadic === b.variadic && sameForm(a.result, b.result) && paramsAgree;
}

function isNumber(type: CType): boolean {
  const resolved = resolve(type);
  return resolved.kind === "exotic"
    ? resolved.name !== "va_list"
    : ["integer", "enum", "float"].includes(resolved.kind);
}

function valueText(value: CValue): string {
  return String(value.kind === "string" ? value.units : value.kind === "pointer" ? value.address : value.value);
}
