// A handle that is put into another may now belong to it. Releasing it again would be a double free.

import * as lex from "../../../read/lexicon/index.js";
import type { HandleInput } from "../../../read/model.js";
import { isErrorType } from "../../../read/signature/site.js";
import { withArticle } from "../../../text/article.js";
import { borrowed, type Rule, unknown } from "../finding.js";
import type { Library } from "../releasers/model.js";
import { heirOf, isBesideItsAddress, isContext, receiverOf } from "./roles.js";

export const maybeAdopted: Rule<HandleInput> = (site, library) => {
  const { fn, handle } = site;
  if (site.constant && !comesBackOut(site)) return undefined;
  const receiver = receiverOf(fn) as HandleInput;
  const { floating, inherited } = library.releasers(handle);
  const { head, object, verb: first } = fn.action;
  if (floating && (lex.NEW.has(first) || (site !== receiver && !inherited)))
    return unknown("it may take over a floating reference");
  const verb = head.find(handle.linked ? lex.PUTS_IN_CHAIN : lex.PUTS_IN) as lex.Verb | undefined;
  if (site === receiver) {
    const isSet =
      lex.SET.has(verb) && !site.constant && isBesideItsAddress(site) && library.shape(handle).storedIn.has(handle);
    return isSet ? unknown(`"${verb}" may hand it over to the first argument`) : undefined;
  }
  if (isErrorType(handle) && head.has(lex.PASSES_ERROR))
    return unknown("an error that is passed on and is not const may be taken over");
  if (handle.words.has(lex.INVOCATION) && head.has(lex.COMPLETE))
    return unknown("an invocation may end when it is completed");
  if (!verb || receiver.constant || lex.ONLY_ASKS.has(first)) return undefined;
  if (object.list.some((word) => lex.COPY_OR_REFERENCE.has(word) && !handle.aliases.list.includes(word)))
    return borrowed("what is stored is a copy of it or a reference to it");
  if (takesOwnReference(site, verb, library))
    return borrowed(`${withArticle(handle.name)} is reference-counted, so the callee takes its own reference`);
  if (!isWhatIsPut(site, verb, receiver)) return undefined;
  const fate = lex.REMOVE.has(verb) ? "free it" : `hand it over to ${receiver.param.c.name ?? "the first argument"}`;
  return unknown(`"${verb}" may ${fate}`, heirOf(site));
};

/** A setter on a counted type does. Containers differ: some take over the caller's. */
function takesOwnReference({ fn, handle }: HandleInput, verb: lex.Verb, library: Library): boolean {
  const { release, ref, floating, inherited } = library.releasers(handle);
  if (lex.ADD.has(verb)) return inherited === true && !(fn.action.object.last === handle.words.last && handle.c.own);
  const isPlainlyCounted =
    ref && !floating && !library.numbersTransfers && release[0]?.fn.words.endsWith("put") === false;
  return Boolean(inherited || (isPlainlyCounted && verb !== "replace"));
}

function isWhatIsPut(site: HandleInput, verb: lex.Verb, receiver: HandleInput): boolean {
  const { fn, handle, type } = site;
  const { object } = fn.action;
  const isAlike = handle === receiver.handle;
  // `add(sum, a, b)` and `append(dest, src)` read their operands.
  if ((isAlike && site.words.has(lex.OPERAND)) || (type.kind === "typedef" && type.const)) return false;
  if (object.list.some((word) => handle.aliases.cover(word) || site.words.cover(word))) return true;
  if (isContext(site) || (lex.REMOVE.has(verb) && !object.isEmpty && !isAlike)) return false;
  // In `set_size(context, image, width)` the image is only where the value goes.
  const isAdded = (lex.ADD.has(verb) || verb === "replace") && site === fn.handles.at(-1);
  return isAlike || isAdded || site.at === fn.params.length - 1 || receiver.at > site.at;
}

/** `list_push(list, const Item *)` beside `Item *list_pop(list)`: the `const` is cast away. */
function comesBackOut({ fn, handle }: HandleInput): boolean {
  const pop = fn.words.includes("push") ? fn.twin("push", "pop") : undefined;
  return pop?.outputs.some((each) => each.handle === handle && !each.constant) ?? false;
}
