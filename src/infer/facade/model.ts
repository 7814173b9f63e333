// The façade as it will be written: every decision is made here, and none in the emitter.

import type { CConstant, CField, CFunction, CRecord, CType, CTypedef, FunctionType } from "../../c/model.js";
import type { Overrides } from "../../config/options.js";
import type { ArrayName, Encoding } from "../../read/data-types.js";
import type { HandleType } from "../../read/handle-type.js";
import type { Bindings } from "../bindings/model.js";
import type { FunctionOwnership, Release } from "../ownership/model.js";
import type { Code, Failure, Test } from "./model/failure.js";
import type { BackPointerOf, Handing, Keeping, Pointing } from "./model/holding.js";
import type { Bound, CountedArray, Dimensions, FieldExtent, Length, MeasuredField } from "./model/lengths.js";
import type { CallbackRoleOf, HandleRoleOf, RoleOf } from "./model/roles.js";
import type { FacadeEnum, PointerValueOf, TextSpan, ValueOf } from "./model/values.js";

export type * from "./model/failure.js";
export type * from "./model/holding.js";
export type * from "./model/lengths.js";
export type { ArrayName, Encoding, FacadeEnum };

export type Role = RoleOf<FacadeClass>;
export type HandleRole = HandleRoleOf<FacadeClass>;
export type CallbackRole = CallbackRoleOf<FacadeClass>;
export type BackPointer = BackPointerOf<FacadeClass>;
export type Value = ValueOf<FacadeClass>;
export type PointerValue = PointerValueOf<FacadeClass>;

export interface Facade {
  bindings: Bindings;
  classes: FacadeClass[];
  /** The functions that belong to no class. */
  functions: Member[];
  enums: FacadeEnum[];
  constants: FacadeConstant[];
  /** Callback types that can only be passed behind `...`, each with a function that makes one from a closure. */
  callbackMakers: CallbackMaker[];
  /**
   * The classes that lead to `owning` fields in the library's memory, those that lead to a field for which C may have a
   * copy of an array, and the functions that may free parts of the first.
   */
  repointed?: { holders: Set<FacadeClass>; withArrays: Set<FacadeClass>; removers: Set<CFunction> };
}

export interface CallbackMaker {
  name: string;
  typedef: CTypedef;
  role: CallbackRole;
  guesses?: Guess[];
}

export interface FacadeClass {
  name: string;
  /** Here and on members and enums: the name that was released, which stays as a deprecated one. */
  formerName?: string | undefined;
  formerFieldsName?: string | undefined;
  type: HandleType;
  /** A pointer to it, as the API spells one. */
  pointerType: CType;
  /** The words that stand for it in function names, in each spelling that the library uses. */
  spellings: string[][];
  /** What `adopt` releases with. */
  release: Release | undefined;
  refCounted: boolean;
  /** Set when the caller provides the memory. */
  storage: Storage | undefined;
  /** A struct with nothing to release, used as a value. */
  valueLike: boolean;
  construction: Construction | undefined;
  members: Member[];
  fields: Field[];
  /** A count can be set before the pointer that makes room for it. */
  countsMayWait?: boolean;
  /** A closure is given one by value, which has copies of its text and arrays afterwards. */
  isLent?: boolean;
  /** The name of the interface that lists its writable fields, when `new` takes one. */
  fieldsName?: string;
  /** The name of the factory that makes one which no initialiser has seen. */
  blankName?: string;
  /** The method that gives the next item or null, when it can be iterated. */
  next?: Member;
  fieldCalls?: FieldCall[];
  /** It has no `storage`, so a function that returns one by value gives plain data. */
  isAlsoData?: boolean;
  /** Set for a `char *`, whose characters `toString` gives. `length` counts them. */
  text?: { length: CFunction | undefined };
  independent: boolean;
  idleTimeout: number | undefined;
}

export interface Storage {
  record: CRecord;
  /** Frees the contents of one that no initialiser made. */
  clear: Release | undefined;
  /** It has initialisers that must be paired with a function that clears it. */
  initialized: boolean;
  /** The API takes it as const somewhere, so where it does not, it writes to it. */
  constWhenRead: boolean;
  presets?: Preset[];
}

/** A field that a new struct starts with. `isDemanded`: a comment says that it must. */
export interface Preset {
  field: CField;
  value: Code;
  isDemanded: boolean;
}

/** A method that calls the function that a field points to. */
export interface FieldCall {
  name: string;
  field: CField;
  type: FunctionType;
  params: { name: string; class: FacadeClass | undefined }[];
  /** Undefined where it is left as C gives it. */
  result: Value | undefined;
}

export type Construction =
  /** Calls a factory; with `fold`, it also takes the arguments that make the factory's first argument. */
  | { kind: "factory"; factory: Member; fold?: { through: FacadeClass; factory: Member } }
  /** Takes field values, and starts from zeroes or from what `defaults` gives. */
  | { kind: "fields"; defaults?: Member };

export interface Member {
  name: string;
  kind: "method" | "static" | "function";
  call: Call;
  /** For a method, the parameter that `this` is. */
  receiver?: number;
  asyncName?: string;
  formerName?: string | undefined;
  formerAsyncName?: string | undefined;
  /** It gives null at the end, gives the status too, hides less, is a releaser that can fail, is a deprecated form, or sets `this` up. */
  addition?: "try" | "status" | "explicit" | "close" | "former" | "inPlace";
  /** Its function was released in another place, so it chooses its name after all that was released here. */
  isLate?: boolean;
  /** Of the twin that gives counted text as bytes, and of that one's async twin. */
  bytesName?: string;
  bytesAsyncName?: string;
  isBytesTwin?: boolean;
  /** Of the twin that writes to the array that this one reads. */
  setterName?: string;
  /** Set when it only passes its arguments on to a static factory, or to a method of its first one. */
  forwardsTo?: { class: FacadeClass; member: Member };
}

export interface Field {
  name: string;
  field: CField;
  read: Value;
  /** Undefined when it is read-only. */
  write: Role | undefined;
  /** Set where it gives all the structs that it points to. With `isTwin`, another accessor gives the first. */
  list?: Length;
  isTwin?: boolean;
  /** It is the twin that gives counted text as bytes. */
  isBytes?: boolean;
  /** Some function may free what it points to, and leave the struct. */
  isPart?: boolean;
  /** Setting it copies into the array that it points to. */
  writesInPlace?: boolean;
  /** What clears the struct may free it, so JavaScript's memory is taken out of it first. */
  isWithdrawn?: boolean;
  /** The arrays whose pointer or count it is, and those that share a count with them. */
  tied?: CountedArray[];
  extent?: FieldExtent;
  /** It is a `void *` that `count` counts in items, whose size in bytes the field `size` may have. */
  items?: { count: string; size?: string };
  /** It gives the fixed arrays that it points to, which have these dimensions, and numbers or structs in them. */
  rows?: { length: Length; sizes: number[]; of: ArrayName | CRecord };
  /** It is a flexible array, which the product of `counts` measures. With neither, its length is not known. */
  tail?: { counts: string[]; endsAtNul?: boolean };
  /** The flexible array that it is a count of. */
  countsTail?: Field;
  /** C may free this pointer, or those at `offsets` in this struct. One that is `managed` it may free in any call. */
  owning?: { kind?: "link" | "managed"; offsets?: number[] };
  span?: TextSpan<string>;
  /** The pointers that may lie in one run of memory with it. The last is the end. */
  run?: { names: string[]; isWritten: boolean };
  /** Setting it relinks these nodes. */
  linkage?: Linkage;
  /** It is a struct that may have a count beside NULL. */
  copiesArrays?: boolean;
  /** It follows a pointer that shares its bytes with another member, or copies a struct that has such text inside. */
  inUnion?: "pointer" | "inside";
  /** It is a number that shares its bytes with this pointer. */
  overwrites?: string;
  guesses?: Guess[];
}

/** Nodes that lead to one another by the fields in `links`. With no `field` or `getter`, a way's owner is the first node. */
export interface Linkage {
  node: FacadeClass;
  links: string[];
  ways: { owner: FacadeClass; field?: string; getter?: CFunction }[];
}

/** One C function, and how its parameters and result appear in TypeScript. */
export interface Call {
  function: CFunction;
  ownership: FunctionOwnership;
  /** One for each C parameter. */
  params: Param[];
  /** Undefined when the C result is void, or only a status or a length. */
  result: Value | undefined;
  failure: Failure | undefined;
  /** A C result that means there is nothing to give, so that the call returns null. */
  nothing: Test | undefined;
  /** Where what C keeps after the call stays alive. */
  keeping: Keeping | undefined;
  pointing: Pointing | undefined;
  backPointers?: BackPointer[] | undefined;
  /** It gives an item's container, which may have closed. */
  leadsBack?: boolean;
  /** The first of each two parameters that may bound one run of memory. */
  spans?: number[] | undefined;
  /** The arrays that C may write any amount to, for which it gets a guarded copy. */
  guarded?: number[] | undefined;
  /** Those that can be guarded if facts show that C does not keep them. */
  guardable?: number[] | undefined;
  /** The arrays of 16 or 32 bits that C may read up to a NUL. */
  wideText?: number[] | undefined;
  /** Whether a callback that an earlier call installed may run during it. */
  mayCallBack: boolean;
  /** It initialises the caller's struct at `of`, which `clear` must then be called on. */
  setsUp?: { of: number; clear: Release | undefined; parents: number[] };
  /** It frees parts of the object at `of`: what `getter` gave, and what the fields that it empties led to. */
  freesParts?: { of: number; getter: string | undefined };
  /** It is such a getter. */
  lendsPart?: boolean;
  /** It ends the objects of this class that stand behind `...`. */
  endsVarargs?: FacadeClass;
  /** What it makes is released only by `dispose()`, since that writes to a descriptor which may be another file's by then. */
  isByHand?: boolean | undefined;
  /** What its twin gives as bytes in place of a pointer, or of text that ends at a NUL. */
  counted?: { at: number | "result"; value: Value } | undefined;
  guesses: Guess[];
  /** Its other forms, under the same name and with the same receiver. A variadic function's one becomes a twin. */
  overloads?: Overload[];
  /** A deprecated form that has another first argument, and so may belong elsewhere. */
  former?: Overload;
  /** What its member says beside `@deprecated`, where no attribute marks the function. */
  deprecated?: string;
  bounds?: Bound[];
  dimensions?: Dimensions[];
  list?: StructList | undefined;
  gathers?: Gathering | undefined;
}

/** The struct at `of` is the first of an array. The call gives that, with the parts of its result as properties. */
export interface StructList {
  of: number | "result";
  class: FacadeClass;
  length: Length;
  /** Each use of an item repeats the call, to see that it is still there. With `all`, so does that of the part at `of`. */
  asked?: "all" | "items" | undefined;
  /** The config says whether it is, and either answer is possible. */
  canBeAsked?: boolean;
}

/** C is called twice: with NULL for `items`, which gives their count, and then with room for them. */
export interface Gathering {
  items: number;
  /** Their class, where they are handles, and what they are borrowed from. */
  handles: FacadeClass | undefined;
  parents: number[];
}

/** It is chosen by the number of its arguments and then by `when`, which it needs if it has as many as the main form. */
export interface Overload {
  call: Call;
  when?: { param: number; is: "number" | "string" | "function" | "view" | "list" | "object" };
  /** It calls another function, through this method of its first argument. `receiver` is what `this` is there. */
  through?: { class: FacadeClass; member: Member; receiver: number };
  /** A sentence on how it differs. */
  note?: string;
  /** Why it is worse. */
  deprecated?: string;
}

/** Something that was decided without evidence. */
export interface Guess {
  /** A clause that completes "It assumes that". */
  assumes: string;
  /** What settles it, for each answer. */
  settings: { when: string; config: Overrides }[];
}

export interface Param {
  name: string;
  role: Role;
  handing?: Handing;
  /** For a struct by value that may be given as plain data. */
  measured?: MeasuredField[];
  /** C can only read the struct, so a count in it must not stand beside NULL. */
  needsArrays?: boolean;
  /** The struct has a start and an end, or leads to one that has. */
  hasRuns?: boolean;
}

export interface FacadeConstant {
  name: string;
  source: Pick<CConstant, "name" | "doc" | "deprecated">;
}
