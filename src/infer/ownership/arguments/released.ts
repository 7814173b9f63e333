// The argument of a releaser, and of other functions that end it on the way: `commit`, `free_to_bytes`, `realloc`.
import * as lex from "../../../read/lexicon/index.js";
import type { Ending, Fn, Handle, HandleInput, Input, Site } from "../../../read/model.js";
import { wordsOf } from "../../../read/names/words.js";
import { allocatesIfNull, isListUpdate } from "../../../read/signature/idioms.js";
import { isErrorOut } from "../../../read/signature/site.js";
import { borrowed, commentSays, consumed, type Finding, type Rule, unknown } from "../finding.js";
import { dataLoss } from "../releasers/data-loss.js";
import type { Library } from "../releasers/model.js";

const { RANK } = lex;

export const destroyed: Rule<Input> = (site, library) => {
  const { fn, handle } = site;
  const { inputs, outputs, result, ending } = fn;
  const { verb, words } = fn.action;
  if (site.at === 0 && isListUpdate(fn))
    return consumed("the result is the new head of the list", { keptOnFailure: true });
  if (allocatesIfNull(fn)) return consumed("the result stands for it");
  if (result && words.has(lex.REALLOCATES) && site === reallocated(inputs, result))
    return consumed("it is reallocated", { keptOnFailure: true });
  if (ending?.subject.at === site.at) {
    const { subject } = ending;
    if (subject.handle) return ended(ending, subject.handle, library);
    return lex.FREE.has(ending.verb) || (ending.verb === "release" && !subject.constant)
      ? consumed(ending.because)
      : undefined;
  }
  if (!handle || site.constant || site !== inputs[0]) return undefined;
  if (lex.ADD.has(verb) && outputs.some((each) => isErrorOut(each) && each.handle === handle))
    return consumed("it is moved to the error out-parameter");
  if (verb || inputs.length > 1 || !words.has(lex.COMMIT)) return undefined;
  const [undo] = library.releasers(handle).release;
  return undo?.group === "abort" ? consumed(`it ends what ${undo.fn.name} would undo`) : saysDestroyed(fn);
};

/** In `realloc(opaque, address, size)`, the first is the allocator's own. */
function reallocated(inputs: Input[], result: Site): Input | undefined {
  const alike = inputs.filter((each) => !each.constant && each.shape === result.shape);
  return alike.find(({ words }) => !words.has(lex.CONTEXT_OF_RELEASE) && !words.has(lex.USER_DATA)) ?? alike[0];
}

/** It is named for ending a handle, and is not the one that was chosen to. */
function ended(ending: Ending, handle: Handle, library: Library): Finding | undefined {
  const { fn, subject, verb, group, rank, family, object } = ending;
  const { release, inherited, lockable } = library.releasers(handle);
  const [best] = release;
  // A struct that nothing makes has no count that could reach zero.
  if (
    !(object.isEmpty || lex.STILL_WHOLE.has(object.first)) ||
    (group === "unref" && handle.outputs.length === 0 && handle.fields)
  )
    return undefined;
  if (
    (lex.FREE.has(verb) || verb === best?.verb) &&
    family.list.every((word) => lex.VERB.has(word)) &&
    rank >= RANK.destroy
  )
    return consumed(ending.because);
  const spared = fn.statements.direct.find(({ argument, duty }) => duty || argument === "leaves");
  if (spared && fn.outputs.length === 0) return borrowed(commentSays(spared.prose));
  const said = saysDestroyed(fn);
  if (said && family.isEmpty && fn.inputs.every((each) => each.handle || !each.constant)) return said;
  // In an object system, nothing but `unref` drops the caller's reference.
  if (inherited || !best || !verb || (verb === "release" && lockable)) return undefined;
  const isPlain = family.isEmpty && fn.params.length === 1;
  if (isPlain && best.rank <= RANK.abort && rank >= RANK.finish) return consumed(`it ends what ${best.fn.name} would`);
  // `list_delete(list, item)`
  const isItem = subject.at !== 0 && subject.at === fn.params.length - 1;
  if (group === "delete" && isItem && library.shape(handle).storedIn.has(fn.handles[0]?.handle as Handle))
    return unknown(`"${verb}" may free it as it takes it out of the first argument`);
  const mayRelease = unknown(`it may release its argument, as ${best.fn.name} does`);
  if (object.startsWith("and")) return mayRelease;
  const loss = dataLoss(ending);
  if (loss || (group === "delete" && !fn.returnsVoid))
    return borrowed(loss ?? `it deletes what the handle stands for; ${best.fn.name} releases the handle`);
  // `destroy` beside `free`, or `close` beside `destroy` for something that was opened.
  return rank >= RANK.release || (lex.TIDIES_AWAY.has(verb) && fn.returnsVoid && isPlain) ? mayRelease : undefined;
}

function saysDestroyed({ statements }: Fn): Finding | undefined {
  const said = statements.direct.find(({ argument }) => argument === "destroys");
  return said && consumed(commentSays(said.prose));
}

/** Functions that are no releasers and may still end their argument. */
export const endedOtherwise: Rule<HandleInput> = (site, library) => {
  const { fn, handle } = site;
  const [best] = library.releasers(handle).release;
  if (!best || site.constant || fn.handles.some((each) => each !== site && each.handle === handle)) return undefined;
  const { name } = best.fn;
  if (fn.c.calls?.includes(name)) return unknown(`its body calls ${name}`);
  if (site.at !== 0) return undefined;
  if (fn.name.startsWith(name) && wordsOf(fn.name.slice(name.length)).has(lex.UNFINISHED))
    return unknown(`it begins what ${name} does`);
  if (!fn.words.has(lex.UNBIND) || best.rank >= RANK.counted) return undefined;
  const rest = fn.words.list.slice(fn.prefixLength).filter((word) => !lex.FILLER.has(word));
  return rest.length === 1 ? unknown('"unbind" may end the session and free it') : undefined;
};
