// Whether C holds on to an argument after the call. Keeping too long costs memory; too briefly, a crash.
import { abiOf, callbackOf, isCharPointer, pointee, pointsToConst } from "../../c/types.js";
import type { Draft, DraftParam } from "./context.js";
import { hasCallbackFields, hasPointerFields, isBytePointer, isVoidPointer } from "./data-types.js";
import type { FacadeClass } from "./model.js";
import { anyWord, lastWord } from "./patterns.js";

const VISITS = anyWord(`foreach each walk iterate visit traverse enumerate sort qsort search find map reduce fold apply
  exec call invoke lookup scan print dump repeat times integrate`);
const INSTALLS = anyWord("set hook handler callback cb install bind attach use assign");
export const ACCUMULATES =
  anyWord(`add append push register subscribe connect listen watch observe schedule queue enqueue
  submit post spawn defer on once every after at atexit thread later async start create new`);
export const STORES = anyWord("register subscribe link add append insert push init");
export const COLLECTS = anyWord("add append prepend insert push enqueue register");
const REGISTERS = anyWord("register subscribe add init");
const SETS_UP = anyWord("init initialize setup configure enable");
const MAKES_FROM = anyWord("new create open init from");
const INPUT = lastWord("source src input text data buf buffer str string json xml code");
const UNCOPIED_NAME =
  /\b(static|nocopy|no copy|cs|borrow(ed)?|wrap|view|deserialize|for data|from (mem|memory)|open memory)\b|\w reference$/;

const SAYS_KEPT = new RegExp(
  [
    "(must|should|has to|needs? to) (remain|stay|be kept|be) (valid|alive|around|available)",
    "must (outlive|persist|not be (freed|modified|released))",
    "\\b(not|n't|never) (be )?cop(ied|y)|without copying|no copy",
    "keeps? (a |the |this )?(pointer|reference)|(is|are) (kept|retained|stored)|(?<!not |never )retains?\\b",
  ].join("|"),
  "i",
);
const SAYS_COPIED = /\b(is|are|be|gets?) (copied|duplicated)|makes? (a|its own) (private |internal )?copy|\bcopies\b/i;
const SAYS_CALLED_LATER =
  /\b(call(ed|s)?|invoked?s?|runs?)\b[^.]{0,40}\b(later|whenever|from now on|from then on)\b|^(Registers?|Installs?|Stores?|Remembers?|Keeps?)\b|\b(callback|function|handler) is (kept|stored|retained|saved)/i;
const SAYS_CALLED_NOW = /\b(is|are) not (kept|stored|retained)|\bonly (\w+ )?during (this|the) call/i;
/** A longer comment is about more than one parameter. */
const SHORT_COMMENT = 400;

export function callbackIsKept(param: DraftParam, draft: Draft): boolean {
  const { phrase, fn, params } = draft;
  const comment = commentAbout(param, draft);
  // `add_all(paths, filter)` asks its callback about each one that it adds.
  if (SAYS_CALLED_NOW.test(comment) || /^(add|remove|update) all$/.test(phrase)) return false;
  if (INSTALLS.test(phrase) || ACCUMULATES.test(phrase) || SAYS_CALLED_LATER.test(comment)) return true;
  if (VISITS.test(phrase)) return false;
  // With a handle to keep it on, keeping the latest one costs nothing.
  if (params.some(({ slot }) => slot !== undefined) || /pointer|void/.test(abiOf(fn.type.result))) return true;
  // A callback that answers nothing, and has nothing to be called for, is a hook.
  const answers = abiOf(callbackOf(param.type)?.result ?? fn.type.result) !== "void";
  const hasInput = params.some((other) => other !== param && other.role?.kind !== "fixed");
  return SETS_UP.test(phrase) || (!answers && !hasInput);
}

export function dataIsKept(param: DraftParam, draft: Draft): boolean {
  const { phrase, params } = draft;
  if (param.override.kept !== undefined) return param.override.kept;
  const comment = commentAbout(param, draft);
  if (SAYS_KEPT.test(comment)) return true;
  if (SAYS_COPIED.test(comment)) return false;
  if (UNCOPIED_NAME.test(phrase)) return true;
  const isText = isCharPointer(param.type) && pointsToConst(param.type);
  // A lexer or a reader points into its input.
  const isInput = INPUT.test(param.phrase);
  if (makesOwned(draft)) return (!isText || isInput) && MAKES_FROM.test(phrase) && !makesOnlyText(draft);
  // A setter has one place for its value. `set(table, key, value)` has no end of them, and copies.
  const hasHolder = params.some(({ slot }) => slot && !slot.out);
  const isOnlyData = params.every((other) => other === param || !isBytePointer(other.type));
  const isKey = isText && /\b(key|name)$/.test(param.phrase) && param.index < params.length - 1;
  const sets = INSTALLS.test(phrase) || (isInput && /\breset\b/.test(phrase));
  return hasHolder && sets && isOnlyData && !isKey;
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
export function rawPointerIsKept({ type, override, slot }: DraftParam, { phrase }: Draft): boolean {
  const isSet = INSTALLS.test(phrase) && !/\bget\b/.test(phrase);
  const isItem = COLLECTS.test(phrase) && isVoidPointer(type);
  return pointee(type) !== undefined && (override.kept ?? (isSet || isItem || slot?.destructor !== undefined));
}

export function handleIsKept(param: DraftParam, owner: FacadeClass, { phrase, params }: Draft): boolean {
  if (owner.valueLike && pointsToConst(param.type)) {
    // Where C copies such a struct, the copy points to the same strings and closures.
    return INSTALLS.test(phrase)
      ? hasPointerFields(owner.type)
      : REGISTERS.test(phrase) && hasCallbackFields(owner.type);
  }
  // A struct passed with a callback that C keeps is the state of that request.
  const isRequest = params.some(({ role }) => role?.kind === "callback" && role.kept);
  return INSTALLS.test(phrase) || ((STORES.test(phrase) || isRequest) && !pointsToConst(param.type));
}

/** `set_allocator(&hooks)`: a table of closures that the library as a whole takes. */
export function isInstalledTable(owner: FacadeClass, { phrase, params }: Draft): boolean {
  const installs = INSTALLS.test(phrase) || REGISTERS.test(phrase);
  return owner.valueLike && params.length === 1 && installs && hasCallbackFields(owner.type);
}

function commentAbout({ c, doc: own }: DraftParam, { fn, doc }: Draft): string {
  const summary = fn.doc ? doc.summary : "";
  return `${summary.length < SHORT_COMMENT ? summary : sentencesNaming(c.name, summary)}. ${own}`;
}

function sentencesNaming(name: string | undefined, text: string): string {
  if (!name || !text.includes(name)) return "";
  return text
    .split(/\.\s/)
    .filter((sentence) => sentence.split(/\W+/).includes(name))
    .join(". ");
}
