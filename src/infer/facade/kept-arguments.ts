// Whether C holds on to an argument after the call. Keeping too long costs memory; too briefly, a crash.

import { abiOf, callbackOf, isCharPointer, pointee, pointsToConst, resolve } from "../../c/types.js";
import { isBytePointer, isVoidPointer } from "../../read/data-types.js";
import { handleTypeOf, hasField } from "../../read/handle-type.js";
import * as lex from "../../read/lexicon/index.js";
import { isLengthOf } from "../../read/signature/lengths.js";
import type { Draft, DraftParam } from "./context.js";
import { guessAboutParam } from "./guess.js";
import { isHome } from "./homes.js";
import type { FacadeClass } from "./model.js";

export function callbackIsKept(param: DraftParam, draft: Draft): boolean {
  const { words, fn, params } = draft;
  // `add_all(paths, filter)` asks its callback about each one that it adds.
  if (isOnlyCalledNow(param) || words.has(lex.ACTS_ON_ALL)) return false;
  if (words.has(lex.INSTALLS) || words.has(lex.ACCUMULATES) || isSaid(param, lex.IS_CALLED_LATER)) return true;
  if (isSaidToLast(param, draft) || resolve(fn.type.result).kind === "record") return true;
  if (words.has(lex.VISITS)) return false;
  // With a handle to keep it on, keeping the latest one costs nothing.
  if (params.some(({ slot }) => slot !== undefined) || pointee(fn.type.result) || draft.reading.returnsVoid)
    return true;
  // A callback that answers nothing, and has nothing to be called for, is a hook.
  const answers = abiOf(callbackOf(param.type)?.result ?? fn.type.result) !== "void";
  const hasInput = params.some((other) => other !== param && other.role?.kind !== "fixed");
  return words.has(lex.SETS_UP) || (!answers && !hasInput);
}

export function isOnlyCalledNow(param: DraftParam): boolean {
  return isSaid(param, lex.IS_CALLED_NOW);
}

export function dataIsKept(param: DraftParam, draft: Draft): boolean {
  const { words, params } = draft;
  if (param.override.kept !== undefined) return param.override.kept;
  if (isSaid(param, lex.IS_KEPT) || isSaidToLast(param, draft) || hasDestructor(draft)) return true;
  if (isSaid(param, lex.IS_COPIED)) return false;
  if (words.has(lex.UNCOPIED) || isHome(param, draft)) return true;
  const isText = isCharPointer(param.type) && pointsToConst(param.type);
  const isCounted = isLengthOf(params[param.index + 1], param);
  if ((!isText || isCounted) && goesOn(draft)) return true;
  // A lexer or a reader points into its input.
  const isInput = param.words.has(lex.SOURCE) || (param.words.isEmpty && isCounted);
  if ((!isText || (isInput && isCounted && !words.has(lex.LOOK_UP))) && mayMakeHandle(draft)) return true;
  if (makesOwned(draft))
    return (!isText || isInput) && (words.has(lex.MAKES_FROM) || makesHandle(draft)) && !makesOnlyText(draft);
  // A setter has one place for its value. `set(table, key, value)` has no end of them, and copies.
  const hasHolder = params.some(({ slot }) => slot && !slot.out);
  const isOnlyData = params.every((other) => other === param || !isBytePointer(other.type));
  const isKey = isText && param.words.has(lex.KEY_OR_NAME) && param.index < params.length - 1;
  const sets = words.has(lex.INSTALLS) || (isInput && words.has(lex.RESET));
  return hasHolder && sets && isOnlyData && !isKey;
}

/** `read_async(stream, buffer, size, done)` uses its buffer until it calls back. */
export function goesOn({ words, params }: Draft): boolean {
  const isLater = ({ role }: DraftParam): boolean =>
    role?.kind === "callback" &&
    role.kept &&
    (words.has(lex.IN_BACKGROUND) || (role.result === "void" && words.has(lex.SENDS_OR_RECEIVES)));
  return params.some(isLater);
}

/** Where C could well keep a string or a buffer, and is taken to copy it. */
export function noteAssumedCopies(draft: Draft): void {
  const { words, params } = draft;
  const stores = (words.has(lex.INSTALLS) || words.has(lex.COLLECTS)) && params.some(({ slot }) => slot && !slot.out);
  if (!stores && !makesHandle(draft)) return;
  for (const param of params) {
    const { role, override, name } = param;
    if (!role || !("retention" in role) || role.retention !== "call") continue;
    if (override.kept !== undefined || isSaid(param, lex.IS_COPIED)) continue;
    guessAboutParam(
      draft,
      param,
      `C does not keep \`${name}\``,
      ["if so", { kept: false }],
      ["if it does", { kept: true }],
    );
  }
}

function hasDestructor({ params }: Draft): boolean {
  return params.some(({ role }) => role?.kind === "callback" && role.isDestructor);
}

/** Its result may be new. That is never released, so what it may point to is not either. */
export function mayMakeHandle({ ownership, fn }: Draft): boolean {
  return ownership.result?.ownership === "unknown" && handleTypeOf(fn.type.result) !== undefined;
}

function makesHandle({ ownership, fn, params }: Draft): boolean {
  const isMade = ({ slot, type }: DraftParam) => slot?.release && handleTypeOf(pointee(type) ?? type);
  return Boolean(ownership.result?.release && handleTypeOf(fn.type.result)) || params.some(isMade);
}

/** Whether a comment says of this very parameter that it must outlast the call. */
export function isSaidToLast(param: DraftParam, { params, reading }: Draft): boolean {
  if (param.reading.comment.says(lex.MUST_LAST)) return true;
  const subjects = reading.comment.isOwn ? reading.comment.body.spokenOf(lex.MUST_LAST) : [];
  return subjects.some((subject) => {
    const named = params.filter(({ c, words, type }) => {
      const handle = reading.api.handleOf(type);
      return (
        pointee(type) && ((c.name && subject.hasAll(words)) || subject.list.includes(handle?.words.last as string))
      );
    });
    // "It" may be anything but the object that the call is about.
    return named.length > 0 ? named.includes(param) : param.index > 0;
  });
}

export function makesOwned({ ownership }: Draft): boolean {
  return ownership.initializes !== undefined || [ownership.result, ...ownership.params].some((slot) => slot?.release);
}

/** Text is copied and freed within the call, so nothing is left that could point into the input. */
function makesOnlyText({ fn, params, ownership, override }: Draft): boolean {
  if ([override.result, ...params.map((param) => param.override)].some((each) => each?.as === "pointer")) return false;
  const written = params.filter(({ slot }) => slot?.release).map(({ type }) => pointee(type) ?? type);
  const made = ownership.result?.release ? [fn.type.result, ...written] : written;
  return !ownership.initializes && made.every(isCharPointer);
}

/** A pointer that the façade knows nothing about may be given a typed array. C cannot copy what has no length. */
export function rawPointerIsKept(param: DraftParam, draft: Draft): boolean {
  const { type, override, slot } = param;
  const { words } = draft;
  if (!pointee(type)) return false;
  const isSet = words.has(lex.INSTALLS) && !words.includes("get");
  const isItem = words.has(lex.COLLECTS) && isVoidPointer(type);
  const isGiven = slot?.destructor !== undefined || hasDestructor(draft) || makesHandle(draft) || mayMakeHandle(draft);
  return (
    override.kept ??
    (isSet || isItem || isGiven || isHome(param, draft) || isSaid(param, lex.IS_KEPT) || isSaidToLast(param, draft))
  );
}

export function handleIsKept(param: DraftParam, owner: FacadeClass, { words, params }: Draft): boolean {
  if (owner.valueLike && pointsToConst(param.type)) {
    // Where C copies such a struct, the copy points to the same strings and closures.
    return words.has(lex.INSTALLS)
      ? hasField(owner.type, pointee)
      : words.has(lex.HOLDS_ON) && hasField(owner.type, callbackOf);
  }
  // A struct passed with a callback that C keeps is the state of that request.
  const isRequest = params.some(({ role }) => role?.kind === "callback" && role.kept);
  return words.has(lex.INSTALLS) || ((words.has(lex.HOLDS_ON) || isRequest) && !pointsToConst(param.type));
}

/** `set_allocator(&hooks)`: a table of closures that the library as a whole takes. */
export function isInstalledTable(owner: FacadeClass, { words, params }: Draft): boolean {
  const installs = words.has(lex.INSTALLS) || words.has(lex.HOLDS_ON);
  return owner.valueLike && params.length === 1 && installs && hasField(owner.type, callbackOf);
}

export function isSaid({ c, reading }: DraftParam, phrase: lex.Phrase): boolean {
  return reading.comment.says(phrase) || reading.fn.comment.around(c).says(phrase);
}
