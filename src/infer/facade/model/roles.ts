// What a parameter is for. A class is made of these, so it is a type parameter here, which `../model.ts` fills in.

import type { FunctionType } from "../../../c/model.js";
import type { ArrayName, Encoding } from "../../../read/data-types.js";
import type { Release } from "../../ownership/model.js";
import type { Retention } from "./holding.js";
import type { FacadeEnum, ValueOf } from "./values.js";

export type RoleOf<Class> =
  /**
   * Passed to `ffi.ts` as it is. With `kept`, it may be memory that C holds on to. With `orObject` it also takes an
   * object, of any class or by its address of `addressOf`, which the call may end or need for an unknown time.
   */
  | {
      kind: "plain";
      enum?: FacadeEnum;
      kept?: boolean;
      orObject?: "used" | "pinned" | "ended";
      addressOf?: Class;
      /** Beside `addressOf`, it takes a `NativeMemory` that holds the pointer. */
      orCell?: boolean;
      /** The function is named for this class, so an object of another is refused. */
      onlyOf?: Class;
    }
  | { kind: "boolean"; orNumber?: boolean }
  | ({
      kind: "string";
      encoding: Encoding;
      nullable: boolean;
      retention: Retention;
      sized: boolean;
    } & Optional)
  /** C gets at least `slots` items. Where it is `filled`, what C puts there goes to the caller's list. */
  | { kind: "strings"; nullable: boolean; retention: Retention; slots?: number; filled?: "all" | "some" }
  /** With no `array`, any view will do. */
  | ({
      kind: "buffer";
      array: ArrayName | undefined;
      nullable: boolean;
      retention: Retention;
      minLength?: number;
      /** C only reads it, as far as the names tell, so that a string will do. */
      orText?: boolean;
    } & Room &
      Optional)
  | HandleRoleOf<Class>
  | { kind: "handles"; class: Class; nullable: boolean; kept?: boolean }
  /** An array of structs in one block. */
  | ({ kind: "structs"; class: Class; nullable: boolean; writable: boolean; kept?: boolean } & Room)
  /** A struct by value. */
  | { kind: "struct"; class: Class; kept?: boolean }
  /** The library's memory, which the call frees or takes over. With `orObject`, of any class. */
  | { kind: "memory"; nullable?: boolean; orObject?: boolean }
  | CallbackRoleOf<Class>
  /** Hidden: the length of the parameters in `of`. With `cell`, C gets it by pointer and reports what it used. */
  | { kind: "length"; of: number[]; unit: "bytes" | "elements"; cell?: ArrayName }
  | { kind: "fixed"; value: null | number | { constant: string } }
  /** Hidden: the destructor of data or closures, and the pointer that C hands to it. */
  | { kind: "destructor"; of: number | "closures" }
  | { kind: "destructorData"; of: number | "closures" }
  /** Written by C. `cell` is the array that holds a number; a pointer has none. Only `returned` ones are results. */
  | { kind: "out"; value: ValueOf<Class>; cell: ArrayName | undefined; returned: boolean; initial: boolean }
  /**
   * A struct that the façade allocates and C fills. With `setUp`, `clear` may be called only once the call has
   * succeeded. With `linked`, another argument keeps its address.
   */
  | {
      kind: "outStruct";
      class: Class;
      clear: Release | undefined;
      setUp: boolean;
      parents: number[];
      linked?: boolean;
      /** It is the method's own object, which no initialiser has seen. */
      isGiven?: boolean;
    }
  /** Hidden: a code in a `cell`, a pointer to a message or an error, or a buffer of `capacity` for a message. */
  | { kind: "errorOut"; cell: ArrayName | undefined; release: Release | undefined; capacity?: number };

interface Optional {
  /** Only facts show that it is `given`, so it can still be left out if it may be null. */
  isOptional?: boolean;
}

interface Room {
  /** Hidden: the façade makes it as long as C asks, and gives it back. */
  gathered?: boolean;
}

export interface HandleRoleOf<Class> {
  kind: "handle";
  class: Class;
  nullable: boolean;
  /** `destroyed` and `consumed` end the wrapper; `adopted` and `unknown` leave it borrowed from `heir`. */
  transfer: "none" | "kept" | "destroyed" | "consumed" | "adopted" | "unknown";
  heir?: number | "product";
  keptOnFailure?: boolean;
  /** Only facts show the transfer. So a borrowed object is not refused, and the object can still be detached. */
  isUndeclared?: boolean;
  /** Only facts say that C may have taken it over. It stays usable, and is never released. */
  isSpared?: boolean;
  /** After a `commit` has failed, only a `discard` can be called. */
  ending?: "commit" | "discard";
  /** Its type is a `void *` that nothing makes, so it takes the caller's memory too. */
  orView?: boolean;
  /** C takes a pointer to the handle. */
  byAddress?: boolean;
  /** C frees the struct itself, so it must not be one that the façade allocated. */
  fromLibrary?: boolean;
  /** If it is one that the façade allocated, `heir` is never released, since that might free it. */
  sparesHeir?: boolean;
  /** The function that its comment says it must come from, so a plain object throws although the type has it. */
  madeBy?: string;
  /** A struct in which the call describes its failure. The façade makes one where the caller gives none. */
  holdsError?: boolean;
}

export interface CallbackRoleOf<Class> {
  kind: "callback";
  type: FunctionType;
  nullable: boolean;
  kept: boolean;
  /** The header refuses NULL, so `null` throws although the type has it. */
  isNeeded?: boolean;
  /** C calls it when it has done with what the call gave it. */
  isDestructor?: boolean;
  /** Some function gives a pointer of its type, which it takes as well. */
  orPointer?: boolean;
  /** Its C type, where one call adds it and another removes it. C finds it by its address, which must stay the same. */
  listensAs?: string;
  /** One for each C parameter; `value` is undefined for those that the closure does not see. */
  params: { name: string; value: ValueOf<Class> | undefined }[];
  result: "void" | "boolean" | "number" | "plain";
}
