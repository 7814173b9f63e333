// A handle that is put into another may now belong to it. Releasing it again would be a double free.
import { handleName, isLinked } from "../../handle-type.js";
import { words } from "../../words.js";
import { borrowed, type Rule, unknown } from "../finding.js";
import type { Library } from "../library.js";
import type { HandleType } from "../model.js";
import { isWordOf, nounOf } from "../names.js";
import { isErrorType, receivedBy } from "../out-parameters.js";
import { paramName, type Site } from "../site.js";
import { ADD, REMOVE, SET } from "../vocabulary.js";
import { heirOf, isContext, receiverOf } from "./roles.js";

export const maybeAdopted: Rule = (site, library) => {
  const { fn, handle } = site;
  if (!handle || (site.constant && !comesBackOut(site, library))) return undefined;
  const receiver = receiverOf(fn, library);
  if (!receiver?.handle) return undefined;
  const { release, ref, floating, libc, inherited } = library.releasers(handle);
  if (release.length === 0 && !libc) return undefined;
  const { head, object, verb: first } = library.action(fn);
  if (floating && (first === "new" || first === "create" || (site !== receiver && !inherited)))
    return unknown("it may take over a floating reference");
  if (site !== receiver && isErrorType(handle) && head.some((word) => /^(return|report|raise|throw|fail)$/.test(word)))
    return unknown("an error that is passed on and is not const may be taken over");
  if (site !== receiver && nounOf(handle) === "invocation" && head.includes("complete"))
    return unknown("an invocation may end when it is completed");
  const verb = head.find(
    (word) =>
      ADD.has(word) || SET.has(word) || REMOVE.has(word) || word === "merge" || (word === "concat" && isLinked(handle)),
  );
  if (verb && SET.has(verb) && site === receiver && !site.constant && isSetByAddress(site, handle, library))
    return unknown(`"${verb}" may hand it over to the first argument`);
  if (!verb || site === receiver || receiver.constant || /^(get|is|has|find)/.test(first)) return undefined;

  if (
    object.some(
      (word) => /^(reference|ref|copy|clone|dup)$/.test(word) && !library.api.usage(handle).words.includes(word),
    )
  ) {
    return borrowed("what is stored is a copy of it or a reference to it");
  }
  // A setter on a counted type takes its own reference. Containers differ: some take over the caller's.
  const countsOwn =
    (inherited && !(ADD.has(verb) && object.at(-1) === nounOf(handle) && handle.own)) ||
    (ref &&
      !ADD.has(verb) &&
      verb !== "replace" &&
      !floating &&
      !library.shape.numbersTransfers &&
      release[0]?.subject.fn.name.endsWith("put") === false);
  if (countsOwn) return borrowed(`a ${handleName(handle)} is reference-counted, so the callee takes its own reference`);

  // In `set_size(context, image, width)` the image is only where the value goes.
  const own = [...library.api.usage(handle).words, ...words(paramName(site))];
  const isNamed = object.some((word) => isWordOf(word, own));
  const isLast = site.at === fn.type.params.length - 1;
  const isValue =
    isNamed ||
    isLast ||
    receiver.at > site.at ||
    ((ADD.has(verb) || verb === "replace") && site === library.api.signature(fn).handles.at(-1)) ||
    handle === receiver.handle;
  if (
    !isValue ||
    (!isNamed && (isContext(site, library) || (REMOVE.has(verb) && object.length > 0 && handle !== receiver.handle)))
  )
    return undefined;
  // `add(sum, a, b)` and `append(dest, src)` read their operands.
  const isOperand =
    handle === receiver.handle && /^([a-z]|op\d?|src|source|in|inbuf|from|other|rhs)$/.test(paramName(site));
  if (isOperand || (site.type.kind === "typedef" && site.type.const)) return undefined;
  if (REMOVE.has(verb)) return unknown(`"${verb}" may free it`, heirOf(site, library));
  return unknown(`"${verb}" may hand it over to ${paramName(receiver) || "the first argument"}`, heirOf(site, library));
};

/** The first argument is the address of one that can hold it. */
function isSetByAddress({ fn, at }: Site, type: HandleType, { shape }: Library): boolean {
  return (
    at !== 0 &&
    !/out|result|new/.test(fn.type.params[0]?.name ?? "") &&
    receivedBy(fn, 0)?.handle === type &&
    shape.of(type).storedIn.has(type)
  );
}

/** `list_push(list, const Item *)` beside `Item *list_pop(list)`: the `const` is cast away. */
function comesBackOut({ fn, handle }: Site, { api }: Library): boolean {
  const pop = /push/.test(fn.name) ? api.byName.get(fn.name.replace("push", "pop")) : undefined;
  return pop !== undefined && api.signature(pop).outputs.some((each) => each.handle === handle && !each.constant);
}
