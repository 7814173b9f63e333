// What rules are told about a library. Each reading is made once, and most only when a rule first asks for it.

import type { CField, CFunction, CModel, CParam, CType } from "../c/model.js";
import type { Comment } from "./comments/comment.js";
import type { Direction } from "./comments/passages.js";
import type { Prose } from "./comments/prose.js";
import type { Statements } from "./comments/statements.js";
import type { HandleType } from "./handle-type.js";
import type { EndingGroup, Verb } from "./lexicon/index.js";
import type { Words } from "./names/words.js";

export interface Api {
  model: CModel;
  /** Bound or not: all count as evidence. */
  functions: Fn[];
  handles: Handle[];
  /** The last word of each type's name. */
  typeNouns: Set<string>;
  of(fn: CFunction): Fn;
  named(name: string | undefined): Fn | undefined;
  handleOf(type: CType): Handle | undefined;
}

export interface Fn {
  c: CFunction;
  api: Api;
  name: string;
  /** With those that are run together set apart. */
  words: Words;
  /** How many of `words` name the library or a module of it: two in `cJSON_free`, none in `freeHost`. */
  prefixLength: number;
  params: Param[];
  returnsVoid: boolean;
  result: Site | undefined;
  /** The result and the out-parameters. */
  outputs: Site[];
  /** Every other pointer to data. */
  inputs: Input[];
  /** The inputs that are handles. */
  handles: HandleInput[];
  /** What a macro calls. */
  callee: Fn | undefined;
  /** Generated code can call it. */
  bound: boolean;
  /** It is only there to release with: another library's function, or a variable that points to one. */
  unexported: "foreign" | "variable" | undefined;
  readonly action: Action;
  /** Set where its name or comment says that it ends something. */
  readonly ending: Ending | undefined;
  readonly comment: Comment;
  readonly statements: Statements;
  /** The function whose name has `other` in place of `word`, in the same casing. */
  twin(word: Verb, other: Verb): Fn | undefined;
}

/** A parameter or a field. */
export interface Named {
  index: number;
  type: CType;
  /** Empty when it has no name. A parameter's have no Hungarian mark. */
  words: Words;
}

export interface Param extends Named {
  c: CParam;
  fn: Fn;
  /** What it would receive, if it is a pointer to a pointer to data. */
  received: Site | undefined;
  /** What stands beside it or under its heading. */
  readonly comment: Prose;
  /** What its comment, its macros or its name say. */
  readonly direction: Direction | undefined;
}

/** A place where a pointer to data crosses the boundary: a result, what an out-parameter receives, or an argument. */
export interface Site {
  fn: Fn;
  at: number | "result";
  param: Param | undefined;
  /** The parameter's. */
  words: Words;
  /** The pointer's own type: for an out-parameter, one level less than the parameter's. */
  type: CType;
  handle: Handle | undefined;
  /** What it points to. `text` is any integer, so bytes and wide characters too; `list` is more pointers. */
  kind: "handle" | "text" | "list" | "memory";
  /** The same for pointers that C converts between without a cast, constness aside. */
  shape: string;
  constant: boolean;
  /** It is `void *`, and no handle. */
  untyped: boolean;
  /** It leads to bytes, directly or through more pointers. */
  ofBytes: boolean;
}

export type HandleSite = Site & { handle: Handle };
export type Input = Site & { at: number; param: Param };
export type HandleInput = Input & { handle: Handle };

/** A type that is passed by pointer, and how the API uses it. Macros that stand for a call are not counted. */
export interface Handle {
  c: HandleType;
  name: string;
  /** Its name without `_t`. */
  stem: string;
  /** Of that name. */
  words: Words;
  /** Of all its names. */
  aliases: Words;
  /** The typedefs that pointers to it are written with. */
  spellings: Set<string>;
  /** Undefined unless it is a struct whose layout is known. */
  fields: CField[] | undefined;
  /** It is handed out in arrays of pointers, so that `T **` may well be such an array. */
  listed: boolean;
  /** It points to the next of its kind. */
  linked: boolean;
  outputs: HandleSite[];
  inputs: HandleInput[];
}

/** What a function's name says that it does. */
export interface Action {
  /** The first verb, or "" when the name is all nouns. */
  verb: Verb;
  /** The verb by which the name says that it makes something, or "". */
  making: Verb;
  /** The name's words without those that spell its types. */
  words: Words;
  /** Those of `words` before any preposition. */
  head: Words;
  /** The words after the verb, those of types too. */
  object: Words;
}

/** A function as one that ends the life of an argument. */
export interface Ending {
  fn: Fn;
  /** The pointer that it ends. */
  subject: Site;
  /** It takes `T **`. */
  byAddress: boolean;
  /** "" where something other than its name says so. */
  verb: Verb;
  group: EndingGroup | undefined;
  /** How surely the object's life ends. */
  rank: number;
  /** Words before the verb that neither the library's prefix nor the types account for: `read` in `ar_read_free`. */
  family: Words;
  /** Such words after the verb: `cache` in `db_free_cache`. */
  object: Words;
  /** Both: the words that tell it from other releasers of the same type. */
  topic: Words;
  because: string;
}
