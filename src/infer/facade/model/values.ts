// What C's values become. A class is made of these, so it is a type parameter here, which `../model.ts` fills in.

import type { CRecord, CType } from "../../../c/model.js";
import type { Group } from "../../../read/constants.js";
import type { ArrayName, Encoding } from "../../../read/data-types.js";
import type { Release } from "../../ownership/model.js";
import type { Pointing } from "./holding.js";
import type { CountedText, Length } from "./lengths.js";

/** How a C value becomes a TypeScript one. */
export type ValueOf<Class> =
  | { kind: "plain"; type: CType; enum?: FacadeEnum }
  /** A 64-bit integer given as a `number`. */
  | { kind: "size" }
  | { kind: "bigint" }
  | { kind: "boolean" }
  /**
   * A struct by value: an object of its class, or plain data where it has none. As a closure's argument, its pointers
   * last until that returns if they are `lent`, and else as long as the call's parameters in `pointsInto`.
   */
  | {
      kind: "struct";
      record: CRecord;
      class: Class | undefined;
      counted?: CountedText[];
      releasedBy?: Release;
      lent?: PointerInStruct[] | undefined;
      pointsInto?: Pick<Pointing, "handles" | "structs">;
    }
  /** A `char` array inside a struct. */
  | { kind: "chars" }
  | PointerValueOf<Class>;

/**
 * A string with `atMost` ends there, if no NUL comes first. One that `echoes` a parameter may be that one's bytes.
 * With `isProduct`, it is what its call is for, though facts have shown that it must not be released.
 */
export type PointerValueOf<Class> = {
  nullable: boolean;
  release?: Release;
  unknown?: boolean;
  isProduct?: boolean;
} /** With `inBuffer` it is the buffer that this parameter gave, and ends with that at the latest. */ & (
  | {
      kind: "string";
      encoding: Encoding;
      length?: Length;
      atMost?: Length;
      inBuffer?: number;
      echoes?: number;
      /** As a closure's argument, NULL is an error. */
      refusesNull?: boolean;
      span?: TextSpan<number>;
    }
  | { kind: "strings"; length?: Length; atMost?: Length; sparse?: boolean }
  /**
   * With `mayEndAtNul` it is text as bytes, for which a negative length stands for a NUL at its end. With `filledFrom`
   * it is not read, but written from a further parameter of that name.
   */
  | { kind: "array"; array: ArrayName; length: Length; writable?: boolean; mayEndAtNul?: boolean; filledFrom?: string }
  /**
   * Owned, it depends on `parents` and on whatever `copyOf` depends on. Borrowed, it lasts as long as they all do,
   * and the items of `lists`. With `wasLent`, only `dispose()` releases it, and never the collector.
   */
  | { kind: "handle"; class: Class; parents: number[]; copyOf?: number; wasLent?: boolean; lists?: number[] }
  | { kind: "handles"; class: Class; length: Length; parents: number[] }
  | { kind: "memory"; parents: number[] }
);

/** As `templates/lent-pointer.ts` describes it. */
export interface PointerInStruct {
  offset: number;
  isText?: true;
  counts?: string[][];
  size?: number;
  end?: number;
  inUnion?: true;
  copy?: "const" | "writable";
}

export interface FacadeEnum extends Group {
  name: string;
  formerName?: string | undefined;
  members: (Group["members"][number] & { formerName?: string | undefined })[];
}

/** Text that ends at another pointer unless a NUL comes first, or with `isEnd` that other pointer. */
export interface TextSpan<Place> {
  start: Place;
  end: Place;
  isEnd: boolean;
}
