// Where a length comes from, and what is checked against it.

import type { CFunction } from "../../../c/model.js";

export type Length =
  /**
   * The value of a parameter or out-parameter, times another where size and count are apart. It is in bytes where an
   * element has `per` of them, and in bits where an element has `bits`.
   */
  | { from: "param"; index: number; times?: number; per?: number; bits?: number }
  | { from: "result" }
  /** A function that takes the same arguments. */
  | { from: "function"; function: CFunction }
  | FieldLength;

/** The product of fields, and of the number `scale`. A count of bits `roundsUp` to a whole element. */
export type FieldLength = { from: "field"; name: string; times?: string[]; scale?: number; roundsUp?: boolean };

/** A length that is checked, although the field's own accessor does not go by it. */
export interface FieldExtent {
  length: FieldLength;
  kind: CountedArray["kind"];
}

/** The array at `of` must hold the product of the parameters in `counts`, or with `exact` just that many. */
export interface Bound {
  of: number;
  counts: number[];
  unit: "bytes" | "elements";
  exact?: boolean;
  /** A further factor. */
  scale?: number;
  /** The one of `counts` that is the step between rows. The last row may be shorter. */
  stride?: number;
  /** A further factor: this field of the object at `of`. */
  field?: { of: number; name: string } | undefined;
  /** In place of `counts`: a number, or a function that is given these arguments of the call. */
  least?: number | { function: CFunction; args: number[] } | undefined;
  /** The counts may be another array's alone. So one that is shorter is not refused, and C gets a longer copy. */
  pads?: boolean;
}

/** The array at `of` must hold the product of `counts` and `times` at least, or `counts` steps of the parameter at `stride`. */
export interface Dimensions {
  of: number;
  counts: number[];
  times?: number;
  stride?: number;
  /** For structs, it is a list or the first object of an array. */
  unit: "bytes" | "elements" | "bits" | "structs";
}

/** In the struct at `path` inside another, the field `count` says where `text` ends. */
export interface CountedText {
  path: string[];
  text: string;
  count: string;
  /** In place of a count, that is a pointer: the end of the text, or the start of the text that this one ends. */
  by?: "end" | "start";
}

/** In the struct at `path` inside an argument, `measure` counts elements of `size` bytes, or with none is their end. Several counts are joined by `*`. */
export interface MeasuredField {
  path: string[];
  pointer: string;
  measure: string;
  size?: number;
  mayBeNull?: boolean;
  /** As in `CountedArray`. */
  rivals?: string[];
  /** Two arrays, which C may write to. */
  isWritten?: boolean;
}

/** The field `pointer` leads to as many elements of `size` bytes as the product of the fields in `counts`. */
export interface CountedArray {
  pointer: string;
  size: number;
  counts: string[];
  /** See the type of this name in the template `counted-fields.ts`. */
  kind: "fixed" | "capacity" | "rows" | "product" | "required" | "nonNull" | undefined;
  /** Its comment or the config allows NULL beside any count. */
  mayBeNull?: boolean;
  /** The pointers beside it that the count may be meant for, so that this one may be optional. */
  rivals?: string[];
}
