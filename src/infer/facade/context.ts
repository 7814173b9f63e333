import type { CFunction, CModel, CParam, CRecord, CType } from "../../c/model.js";
import { pointee } from "../../c/types.js";
import type { FunctionOverride, ParamOverride } from "../../config/options.js";
import { InputError, inConfig } from "../../diagnostics.js";
import { memoizeText } from "../../memoize.js";
import { type ParsedDoc, parseDoc } from "../doc-comment.js";
import { handleTypeOf } from "../handle-type.js";
import type { ResolvedOverrides } from "../overrides.js";
import type { FunctionOwnership, HandleType, OwnershipModel, Release, Slot } from "../ownership/model.js";
import { isParameterName, parameterNames } from "../parameter-names.js";
import { words } from "../words.js";
import type { Enums } from "./enums.js";
import type { ErrorConvention } from "./errors/convention.js";
import type { FacadeClass, Role } from "./model.js";
import { isNamedAfter, memberWords } from "./names/member-words.js";
import { type Prefixes, wordsAfterPrefix } from "./names/prefix.js";

/** What is known of the whole library before any class is. */
export interface Library {
  model: CModel;
  ownership: OwnershipModel;
  overrides: ResolvedOverrides;
  prefixes: Prefixes;
  /** The records whose fields `ffi.ts` has. */
  views: ReadonlySet<CRecord>;
  /** The bound functions. */
  functions: ReadonlyMap<string, CFunction>;
  /** The C names of constants and enumerators that `ffi.ts` exports, with the value of those that are integers. */
  constants: ReadonlyMap<string, bigint | undefined>;
}

export interface Context extends Library {
  classes: ReadonlyMap<HandleType, FacadeClass>;
  enums: Enums;
  errors: ErrorConvention;
}

/** A function whose parameters are being given their roles. */
export interface Draft {
  context: Context;
  fn: CFunction;
  /** The words of its name after the prefix and its class's name, joined by spaces, for matching with patterns. */
  phrase: string;
  doc: ParsedDoc;
  override: FunctionOverride;
  ownership: FunctionOwnership;
  params: DraftParam[];
}

export interface Spelled {
  index: number;
  type: CType;
  /** The words of its C name, joined by spaces; "" when it has none. */
  phrase: string;
}

export interface DraftParam extends Spelled {
  c: CParam;
  name: string;
  doc: string;
  /** What the config, the comment or an annotation says. */
  direction: "in" | "out" | "inout" | undefined;
  override: ParamOverride;
  slot: Slot | undefined;
  role?: Role;
}

export function draftOf(fn: CFunction, context: Context): Draft {
  const doc = parseDoc(commentOf(fn));
  const ownership = context.ownership.functions.get(fn) ?? { result: undefined, params: [], nullable: [] };
  const names = parameterNames(fn);
  const params = fn.type.params.map((c, index): DraftParam => {
    const override = context.overrides.param(fn, index);
    return {
      index,
      c,
      type: c.type,
      name: override.name ?? (names[index] as string),
      phrase: c.name ? phraseOf(names[index] as string) : "",
      doc: c.doc ?? doc.params.get(c.name ?? "") ?? "",
      direction: override.direction ?? doc.directions.get(c.name ?? "") ?? annotatedDirection(c),
      override,
      slot: ownership.params[index],
    };
  });
  checkNames(fn, params);
  const owner = namesakeOf(fn, context);
  const own = owner ? memberWords(fn, owner, context.prefixes) : [];
  const phrase = (own.length > 0 ? own : wordsAfterPrefix(fn.name, context.prefixes.functions)).join(" ");
  return { context, fn, phrase, doc, override: context.overrides.function(fn), ownership, params };
}

/** The first class among its parameters that its name starts with. */
function namesakeOf(fn: CFunction, context: Context): FacadeClass | undefined {
  for (const { type } of fn.type.params) {
    const target = pointee(type);
    const owner = target && (classOf(type, context) ?? classOf(target, context));
    if (owner && isNamedAfter(fn, owner, context.prefixes)) return owner;
  }
  return undefined;
}

function checkNames(fn: CFunction, params: DraftParam[]): void {
  for (const { name, override, c, index } of params) {
    if (override.name === undefined) continue;
    const isFree = params.every((other) => other.index === index || other.name !== name);
    if (isFree && isParameterName(name)) continue;
    throw new InputError({
      ...inConfig(
        ["functions", fn.name, "params", `${c.name ?? index}`, "name"],
        `${JSON.stringify(name)} cannot name it`,
      ),
      place: fn.place,
      hint: "Choose an identifier that starts with a letter, is no reserved word, and that no other parameter has.",
    });
  }
}

const joinedWords = memoizeText((name) => words(name).join(" "));

export function phraseOf(name: string | undefined): string {
  return name ? joinedWords(name) : "";
}

export function classOf(type: CType, { classes }: Pick<Context, "classes">): FacadeClass | undefined {
  const handle = handleTypeOf(type);
  return handle && classes.get(handle);
}

/** Whether the releaser must be given the producer's argument at `index` again. */
export function releaseNeeds(release: Release | undefined, index: number): boolean {
  return release?.args.some((arg) => typeof arg === "object" && "param" in arg && arg.param === index) === true;
}

/** The parameters that no earlier rule has claimed. */
export function unclaimed(draft: Draft): DraftParam[] {
  return draft.params.filter(({ role }) => !role);
}

function annotatedDirection({ macros, name, doc }: CParam): DraftParam["direction"] {
  const marked = doc && /^\W*(in\W?out|out)\s*[:\]]/i.exec(doc)?.[1];
  if (marked) return marked.length > 3 ? "inout" : "out";
  if (macros.length === 0 && !phraseOf(name).includes("out")) return undefined;
  const marks = macros.map(phraseOf);
  if ([...marks, phraseOf(name)].some((mark) => /\b(inout|in out)\b/.test(mark))) return "inout";
  if (marks.some((mark) => /\bout(ptr)?( opt)?$/.test(mark))) return "out";
  return undefined;
}

const wildcardsIn = memoizeText((doc) => (doc.includes("*(") ? (doc.match(/\w{4,}(?=\*\()/g) ?? []) : []));

/** Its own comment, or one above its neighbours that speaks of it too, by name or as in `bind_*()`. */
export function commentOf({ doc, call, groupDoc, name }: CFunction): string {
  const own = doc ?? call?.callee.doc;
  if (own !== undefined || !groupDoc) return own ?? "";
  return groupDoc.includes(name) || wildcardsIn(groupDoc).some((head) => name.startsWith(head)) ? groupDoc : "";
}
