// Objects that are passed in an array, or by the address of the caller's pointer.

import { isConst, pointee } from "../../../c/types.js";
import type { Statement } from "../../../read/comments/statements.js";
import { isInteger } from "../../../read/data-types.js";
import * as lex from "../../../read/lexicon/index.js";
import type { Fn, Handle, Param } from "../../../read/model.js";
import { isErrorOut } from "../../../read/signature/site.js";
import { withArticle } from "../../../text/article.js";
import { commentSays, consumed, type Finding, unknown } from "../finding.js";
import type { FunctionOwnership, Slot } from "../model.js";
import type { Library } from "../releasers/model.js";
import { receiverOf } from "./roles.js";

/** Runs after the other rules for arguments, which take such a parameter for memory or for an output. */
export function decideIndirect(fn: Fn, { params: slots }: FunctionOwnership, library: Library): void {
  for (const param of fn.params) {
    const { received, index } = param;
    const handle = received?.handle;
    if (!handle || received.constant || isErrorOut(received)) continue;
    const { release, libc } = library.releasers(handle);
    const { ownership, direction, release: configured, as } = library.overrides.param(fn.c, index);
    const slot = slots[index];
    if (as || direction === "out" || configured || (release.length === 0 && !libc && !ownership)) continue;
    const passed =
      !slot?.out && (isCounted(param, library) || param.words.has(lex.PLURAL_OF_POINTERS)) ? "array" : "address";
    if (ownership) {
      if (slot && !slot.out && ownership !== "borrowed") slot.passed = passed;
      continue;
    }
    const found = passed === "array" ? ofItems(param, handle, slots, library) : ofOne(param, handle, slot, library);
    if (!found) continue;
    const receiver = receiverOf(fn);
    const adopts = passed === "array" && !fn.ending && !fn.outputs.some((each) => each.handle) && receiver;
    const { ownership: verdict, because, keptOnFailure } = found;
    // While this was taken for an output, the comment seemed to be about another argument.
    for (const { at } of slot?.out ? fn.handles : [])
      if (slots[at]?.evidence[0] === because)
        slots[at] = { ownership: "borrowed", evidence: ["it receives another argument"] };
    slots[index] = {
      ownership: verdict,
      evidence: [because],
      passed,
      keptOnFailure,
      adoptedBy: adopts ? receiver.at : undefined,
    };
  }
}

function isCounted({ fn, index, words }: Param, { overrides }: Library): boolean {
  const { length } = overrides.param(fn.c, index);
  if (length !== undefined) return length !== false;
  const counts = (other: Param | undefined) =>
    other && isInteger(other.type) && (other.words.isEmpty || other.words.has(lex.MAY_COUNT));
  return !words.has(lex.SELF) && Boolean(counts(fn.params[index + 1]) || counts(fn.params[index - 1]));
}

function ofItems(param: Param, handle: Handle, slots: (Slot | undefined)[], library: Library): Finding | undefined {
  const { fn, index } = param;
  const { ending, action } = fn;
  if (!isCounted(param, library)) return undefined;
  if (ending?.subject.at === index && ending.rank >= lex.RANK.cleanup) {
    const mayFreeArray = handle.listed || (lex.FREE.has(ending.verb) && !fn.words.has(lex.OF_ALL));
    return mayFreeArray ? undefined : consumed(ending.because);
  }
  const said = saidOf(param).filter(({ under, prose }) => isAbout(under, prose, param) || prose.says(lex.OF_ITEMS));
  const taken = said.find(({ argument }) => argument === "takes" || argument === "destroys")?.prose;
  if (taken) {
    const onSuccess = taken.says(lex.ON_SUCCESS);
    if (!onSuccess && taken.says(lex.ON_CONDITION)) return unknown(commentSays(taken));
    return consumed(commentSays(taken), { keptOnFailure: onSuccess });
  }
  if (said.some(({ argument }) => argument === "leaves")) return undefined;
  const isTaken = (at: number) => slots[at]?.ownership === "consumed" || slots[at]?.ownership === "unknown";
  if (fn.handles.some((each) => each.handle === handle && isTaken(each.at)))
    return unknown(`the call may take over the ${handle.name} beside it, and so these too`);
  if (slots[index]?.ownership === "consumed" && !ending) return consumed(slots[index].evidence[0] as string);
  const isContainer =
    lex.NEW.has(action.making) && !fn.words.has(lex.COPIES_THEM) && fn.outputs.some((each) => each.handle === handle);
  if (isContainer && !library.releasers(handle).ref && !isConst(pointee(param.type) ?? param.type))
    return unknown("the new object may hold them and take them over");
  const receiver = receiverOf(fn);
  const isAdded = lex.ADD.has(action.verb) && receiver && !receiver.constant && !library.releasers(handle).ref;
  return isAdded && !isConst(pointee(param.type) ?? param.type)
    ? unknown(`"${action.verb}" may hand them over to ${receiver.param.c.name ?? "the first argument"}`)
    : undefined;
}

/** `send(Message **message)` may end the object and clear the caller's pointer. */
function ofOne(param: Param, handle: Handle, slot: Slot | undefined, library: Library): Finding | undefined {
  const { fn, words, direction } = param;
  const { verb, making, words: named } = fn.action;
  if (handle.linked || direction === "out" || words.has(lex.RECEIVES) || words.has(lex.PLURAL_OF_POINTERS))
    return undefined;
  if (fn.ending?.byAddress && fn.ending.subject.at === param.index) return undefined;
  // `replace(&old, new)` writes to it.
  if (
    fn.handles.some((each) => each.handle === handle) &&
    !words.has(lex.SELF) &&
    !fn.comment.whole.says(lex.NULLS_THE_POINTER)
  )
    return undefined;
  // These may well write a new one, whatever they do with the old.
  if (making || lex.LOOK_UP.has(verb) || lex.DETACH.has(verb) || lex.PERFORM.has(verb)) return undefined;
  const { madeByReturn } = library.shape(handle);
  const clears = fn.comment.whole.says(lex.NULLS_THE_POINTER);
  const byAddress = library.releasers(handle).release.some((each) => each.byAddress);
  const isOnly = fn.params.every((each) => each === param || !each.received);
  const said = saidOf(param).find(
    ({ argument, under, prose }) =>
      (argument === "takes" || argument === "destroys") &&
      !prose.says(lex.OF_OUTPUT) &&
      (isAbout(under, prose, param) || (isOnly && under.kind === "text" && (clears || byAddress))),
  );
  if (said && (madeByReturn || clears || !slot?.out))
    return consumed(commentSays(said.prose), { keptOnFailure: said.prose.says(lex.ON_SUCCESS) });
  const handsOver = named.has(lex.SEND) || named.has(lex.TAKE) || lex.STORE.has(verb) || words.has(lex.SELF);
  return byAddress && madeByReturn && handsOver
    ? consumed(`it is passed by its address, as ${withArticle(handle.name)} is to be released`)
    : undefined;
}

function saidOf({ fn, c }: Param): Statement[] {
  return fn.statements.direct.filter(({ under }) => under.kind !== "param" || under.names.includes(c.name ?? ""));
}

function isAbout(under: Statement["under"], prose: Statement["prose"], { c }: Param): boolean {
  return under.kind === "param" || prose.words.includes(c.name ?? "");
}
