// The façade as it will be written: every decision is made here, and none in the emitter.

import type { CConstant, CField, CFunction, CRecord, CType, CTypedef, FunctionType } from "../../c/model.js";
import type { Overrides } from "../../config/options.js";
import type { Group } from "../../read/constants.js";
import type { ArrayName, Encoding } from "../../read/data-types.js";
import type { HandleType } from "../../read/handle-type.js";
import type { Bindings } from "../bindings/model.js";
import type { FunctionOwnership, Release } from "../ownership/model.js";

export type { ArrayName, Encoding };

export interface Facade {
  bindings: Bindings;
  classes: FacadeClass[];
  /** The functions that belong to no class. */
  functions: Member[];
  enums: FacadeEnum[];
  constants: FacadeConstant[];
  /** Callback types that can only be passed behind `...`, each with a function that makes one from a closure. */
  callbackMakers: CallbackMaker[];
}

export interface CallbackMaker {
  name: string;
  typedef: CTypedef;
  role: CallbackRole;
}

export interface FacadeClass {
  name: string;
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
  /** The name of the interface that lists its writable fields, when `new` takes one. */
  fieldsName?: string;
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
  /** It gives null at the end, gives the status too, or is a releaser that can fail. */
  addition?: "try" | "status" | "close";
  /** Of the twin that gives counted text as bytes, and of that one's async twin. */
  bytesName?: string;
  bytesAsyncName?: string;
  isBytesTwin?: boolean;
  /** Of the twin that writes to the array that this one reads. */
  setterName?: string;
  /** Set when it only passes its arguments on to a static factory. */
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
  /** Setting it copies into the array that it points to. */
  writesInPlace?: boolean;
  guesses?: Guess[];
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
  /** Whether a callback that an earlier call installed may run during it. */
  mayCallBack: boolean;
  /** It ends the objects of this class that stand behind `...`. */
  endsVarargs?: FacadeClass;
  guesses: Guess[];
  /** Its other forms, under the same name and with the same receiver. A variadic function has none. */
  overloads?: Overload[];
  bounds?: Bound[];
  list?: StructList | undefined;
  gathers?: Gathering | undefined;
}

/** The array at `of` must hold the product of the parameters in `counts`, or with `exact` just that many. */
export interface Bound {
  of: number;
  counts: number[];
  unit: "bytes" | "elements";
  exact?: boolean;
}

/** The struct at `of` is the first of an array. The call gives that, with the parts of its result as properties. */
export interface StructList {
  of: number | "result";
  class: FacadeClass;
  length: Length;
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

export interface Keeping {
  /** A parameter, the handle that the call makes, a destroy notification, or the process. */
  owner: number | "product" | "notified" | "process";
  /** A later call with these parameters equal replaces it. Undefined: each call adds. */
  replacedBy: number[] | undefined;
  /** Nothing says that it does, so the earlier closures stay as long as there is room for them. */
  isDoubtful?: boolean;
}

/** The structs with pointers that a call gives or fills, and the parameters that those may lead into. */
export interface Pointing {
  given: (number | "result")[];
  /** The caller's own. */
  written: number[];
  handles: number[];
  /** Passed by value. */
  structs: number[];
  /** Whether it is given strings or buffers too. */
  memory: boolean;
}

export interface Param {
  name: string;
  role: Role;
  handing?: Handing;
}

/** How an argument changes hands, where its role does not say. */
export type Handing =
  /** Each object of a list. */
  | {
      kind: "items";
      transfer: "destroyed" | "consumed" | "unknown";
      heir: number | "product" | undefined;
      keptOnFailure: boolean;
    }
  /** An object, when the parameter `flag` is set. With `ends` it is gone then. */
  | { kind: "flagged"; flag: number; ends: boolean; heir: number | "product" | undefined }
  /** Data that C would free if `flag` were set, which JavaScript's memory must never be. */
  | { kind: "neverGiven"; flag: number }
  /** A struct by value, which may be one that has something to release. */
  | { kind: "value"; record: CRecord; use: "read" | "ended" | "unknown" };

/** `kept`: C holds on to it after the call. `given`: C gets a copy, and `free` to release it with. */
export type Retention = "call" | "kept" | "given";

export type Role =
  /**
   * Passed to `ffi.ts` as it is. With `kept`, it may be memory that C holds on to. With `orObject` it also takes an
   * object, of any class or by its address of `addressOf`, which the call may end or need for an unknown time.
   */
  | {
      kind: "plain";
      enum?: FacadeEnum;
      kept?: boolean;
      orObject?: "used" | "pinned" | "ended";
      addressOf?: FacadeClass;
    }
  | { kind: "boolean"; orNumber?: boolean }
  | { kind: "string"; encoding: Encoding; nullable: boolean; retention: Retention; sized: boolean }
  | { kind: "strings"; nullable: boolean; retention: Retention }
  /** With no `array`, any view will do. */
  | ({
      kind: "buffer";
      array: ArrayName | undefined;
      nullable: boolean;
      retention: Retention;
      minLength?: number;
    } & Room)
  | HandleRole
  | { kind: "handles"; class: FacadeClass; nullable: boolean }
  /** An array of structs in one block. */
  | ({ kind: "structs"; class: FacadeClass; nullable: boolean; writable: boolean } & Room)
  /** A struct by value. */
  | { kind: "struct"; class: FacadeClass }
  /** The library's memory, which the call frees or takes over. With `orObject`, of any class. */
  | { kind: "memory"; nullable?: boolean; orObject?: boolean }
  | CallbackRole
  /** Hidden: the length of the parameters in `of`. With `cell`, C gets it by pointer and reports what it used. */
  | { kind: "length"; of: number[]; unit: "bytes" | "elements"; cell?: ArrayName }
  | { kind: "fixed"; value: null | number | { constant: string } }
  /** Hidden: the destructor of data or closures, and the pointer that C hands to it. */
  | { kind: "destructor"; of: number | "closures" }
  | { kind: "destructorData"; of: number | "closures" }
  /** Written by C. `cell` is the array that holds a number; a pointer has none. Only `returned` ones are results. */
  | { kind: "out"; value: Value; cell: ArrayName | undefined; returned: boolean; initial: boolean }
  /**
   * A struct that the façade allocates and C fills. With `setUp`, `clear` may be called only once the call has
   * succeeded. With `linked`, another argument keeps its address.
   */
  | {
      kind: "outStruct";
      class: FacadeClass;
      clear: Release | undefined;
      setUp: boolean;
      parents: number[];
      linked?: boolean;
    }
  /** Hidden: a code in a `cell`, a pointer to a message or an error, or a buffer of `capacity` for a message. */
  | { kind: "errorOut"; cell: ArrayName | undefined; release: Release | undefined; capacity?: number };

interface Room {
  /** Hidden: the façade makes it as long as C asks, and gives it back. */
  gathered?: boolean;
}

export interface HandleRole {
  kind: "handle";
  class: FacadeClass;
  nullable: boolean;
  /** `destroyed` and `consumed` end the wrapper; `adopted` and `unknown` leave it borrowed from `heir`. */
  transfer: "none" | "kept" | "destroyed" | "consumed" | "adopted" | "unknown";
  heir?: number | "product";
  keptOnFailure?: boolean;
  /** After a `commit` has failed, only a `discard` can be called. */
  ending?: "commit" | "discard";
  /** C takes a pointer to the handle. */
  byAddress?: boolean;
  /** C frees the struct itself, so it must not be one that the façade allocated. */
  fromLibrary?: boolean;
  /** A struct in which the call describes its failure. The façade makes one where the caller gives none. */
  holdsError?: boolean;
}

export interface CallbackRole {
  kind: "callback";
  type: FunctionType;
  nullable: boolean;
  kept: boolean;
  /** C calls it when it has done with what the call gave it. */
  isDestructor?: boolean;
  /** Some function gives a pointer of its type, which it takes as well. */
  orPointer?: boolean;
  /** Its C type, where one call adds it and another removes it. C finds it by its address, which must stay the same. */
  listensAs?: string;
  /** One for each C parameter; `value` is undefined for those that the closure does not see. */
  params: { name: string; value: Value | undefined }[];
  result: "void" | "boolean" | "number" | "plain";
}

export type Length =
  /** The value of a parameter or out-parameter, times another where size and count are apart. */
  | { from: "param"; index: number; times?: number }
  /** A function that takes the same arguments. */
  | { from: "function"; function: CFunction }
  | { from: "field"; name: string; times?: string[] };

/** In the struct at `path` inside another, the field `count` says where `text` ends. */
export interface CountedText {
  path: string[];
  text: string;
  count: string;
}

/** How a C value becomes a TypeScript one. */
export type Value =
  | { kind: "plain"; type: CType; enum?: FacadeEnum }
  /** A 64-bit integer given as a `number`. */
  | { kind: "size" }
  | { kind: "bigint" }
  | { kind: "boolean" }
  /** A struct by value: an object of its class, or plain data where it has none. */
  | { kind: "struct"; record: CRecord; class: FacadeClass | undefined; counted?: CountedText[]; releasedBy?: Release }
  /** A `char` array inside a struct. */
  | { kind: "chars" }
  | PointerValue;

export type PointerValue = { nullable: boolean; release?: Release; unknown?: boolean } & (
  | { kind: "string"; encoding: Encoding; length?: Length }
  | { kind: "strings"; length?: Length; sparse?: boolean }
  /**
   * With `mayEndAtNul` it is text as bytes, for which a negative length stands for a NUL at its end. With `filledFrom`
   * it is not read, but written from a further parameter of that name.
   */
  | { kind: "array"; array: ArrayName; length: Length; writable?: boolean; mayEndAtNul?: boolean; filledFrom?: string }
  /** Owned, it depends on `parents` and on whatever `copyOf` depends on. Borrowed, it lasts as long as they all do. */
  | { kind: "handle"; class: FacadeClass; parents: number[]; copyOf?: number }
  | { kind: "handles"; class: FacadeClass; length: Length; parents: number[] }
  | { kind: "memory"; parents: number[] }
);

/** A test of the C result. Codes are the C names of constants, or numbers. */
export type Test =
  | { kind: "negative"; orWithin?: [Code, Code] }
  /** A pointer with every bit set. */
  | { kind: "invalid" }
  | { kind: "oneOf"; codes: Code[] }
  | { kind: "noneOf"; codes: Code[] }
  | { kind: "function"; function: CFunction };

export type Code = string | number;

export interface Failure {
  /** Undefined when only an error out-parameter or a NULL result tells. */
  test: Test | undefined;
  /** The error out-parameter whose being set means failure. */
  signal?: number;
  /** Whether the cause is in `errno`. */
  errno: boolean;
  /** Whether on Windows it is in `GetLastError()`. */
  lastError: boolean;
  /** Where the numeric code comes from. */
  code: Lookup | undefined;
  /** Where to look for the library's message, best first. */
  messages: Lookup[];
  /** The out-parameters that go into the exception. */
  outputs?: number[];
  /** The failures that only mean that there is no more to read. */
  ends?: Test & { kind: "oneOf" };
  /** The status is dropped, though nothing says what its positive values mean. */
  dropsUnknown?: boolean;
}

/** A way from a value at hand to an error's code or message. */
export interface Lookup {
  from: "nothing" | "result" | "code" | number;
  path: LookupPath | undefined;
  /** It is there from one failure to the next, and may be an earlier one's. */
  isKept?: boolean;
}

/** Shared between calls, and written once as a helper function. */
export interface LookupPath {
  /** Undefined when the first step takes no argument. */
  input: CType | undefined;
  steps: ({ function: CFunction } | { record: CRecord; field: CField })[];
  gives: "code" | "message";
}

export interface FacadeEnum extends Group {
  name: string;
}

export interface FacadeConstant {
  name: string;
  source: Pick<CConstant, "name" | "doc" | "deprecated">;
}
