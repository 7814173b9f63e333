// What the values of a facts file must look like. Every run checks thousands of them, which a schema library does too slowly.

import type { FunctionFacts, OutputFacts, ParamFacts } from "./model.js";

export interface Misfit {
  /** The keys that lead to it, outermost first. */
  path: string[];
  /** Completes a sentence about it: "must be true". */
  problem: string;
}

/** `arity` is the number of parameters of the function that the value is about. */
export type Shape = (value: unknown, arity: number) => Misfit | undefined;

/** A shape for every key of `T`, so that a fact cannot be added to the model and not to the file. */
export type Fields<T> = Record<keyof T, Shape>;

export function shape(what: string, fits: (value: unknown, arity: number) => boolean): Shape {
  return (value, arity) => (fits(value, arity) ? undefined : { path: [], problem: `must be ${what}` });
}

export function oneOf(...values: unknown[]): Shape {
  return shape(values.map((value) => JSON.stringify(value)).join(" or "), (value) => values.includes(value));
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function isIndex(value: unknown, arity: number): boolean {
  return Number.isInteger(value) && (value as number) >= 0 && (value as number) < arity;
}

export const TEXT: Shape = shape("a string", (value) => typeof value === "string");

/** An object whose keys each have the shape that `shapeOf` gives. It has no other keys. */
export function keyed(shapeOf: (key: string, arity: number) => Shape | undefined): Shape {
  return (value, arity) => {
    if (!isObject(value)) return { path: [], problem: "must be an object" };
    for (const key in value) {
      const inner = shapeOf(key, arity);
      const misfit = inner ? inner(value[key], arity) : { path: [], problem: "does not belong there" };
      if (misfit) return { path: [key, ...misfit.path], problem: misfit.problem };
    }
    return undefined;
  };
}

export function fields(shapes: Record<string, Shape>, ...required: string[]): Shape {
  const known = new Map(Object.entries(shapes));
  const whole = keyed((key) => known.get(key));
  return (value, arity) => {
    const missing = isObject(value) && required.find((key) => !(key in value));
    return missing ? { path: [], problem: `must have "${missing}"` } : whole(value, arity);
  };
}

export function byParam(each: Shape): Shape {
  return keyed((key, arity) => (String(Number(key)) === key && isIndex(Number(key), arity) ? each : undefined));
}

export function listOf(what: string, fits: (value: unknown, arity: number) => boolean): Shape {
  return shape(`a list of ${what}`, (value, arity) => Array.isArray(value) && value.every((each) => fits(each, arity)));
}

export const OUTPUT_FIELDS: Fields<OutputFacts> = {
  is: oneOf("fresh", "reference", "static", "part", "argument"),
  of: shape("the index of a parameter", isIndex),
  alsoStored: oneOf(true, "maybe"),
  freedBy: listOf("function names", (name) => typeof name === "string"),
};

export const PARAM_FIELDS: Fields<ParamFacts> = {
  fate: oneOf("used", "freed", "stored", "referenced"),
  sometimes: oneOf(true),
  holder: shape(
    'the index of a parameter, "result" or "library"',
    (value, arity) => value === "result" || value === "library" || isIndex(value, arity),
  ),
  freedWithHolder: oneOf(true, false),
  inPlace: oneOf(true),
  readFirst: oneOf(true, false),
  writes: oneOf("nothing", "one", "array"),
  nullTested: oneOf(true),
  out: fields(OUTPUT_FIELDS, "is"),
  freesTarget: oneOf(true),
};

export const FUNCTION_FIELDS: Fields<FunctionFacts> = {
  result: fields(OUTPUT_FIELDS, "is"),
  params: byParam(fields(PARAM_FIELDS)),
  returns: listOf("integers", Number.isInteger),
  jumps: oneOf("always", "sometimes"),
  names: byParam(TEXT),
};
