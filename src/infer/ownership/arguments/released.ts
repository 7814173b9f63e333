// The argument of a releaser, and of other functions that end it on the way: `commit`, `free_to_bytes`, `realloc`.
import { resolve } from "../../../c/types.js";
import { isRecord } from "../../handle-type.js";
import { summaryOf } from "../comments/passages.js";
import { quote } from "../comments/statements.js";
import { borrowed, consumed, type Finding, type Rule, unknown } from "../finding.js";
import type { Library } from "../library.js";
import type { HandleType } from "../model.js";
import { isVerb } from "../names.js";
import { isErrorOut } from "../out-parameters.js";
import { dataLoss } from "../releasers/data-loss.js";
import { type Ending, saysItFrees, topicOf } from "../releasers/ending.js";
import { allocatesIfNull } from "../releasers/storage.js";
import { isListUpdate } from "../results/list-update.js";
import { type Site, shapeOf } from "../site.js";
import { ADD, FREE } from "../vocabulary.js";

/** Those of a type's candidates that really end it. A weaker verb beside a stronger one is an ordinary operation. */
export function trueReleasers(type: HandleType, library: Library): Ending[] {
  const { release, clear, displaced = [] } = library.releasers(type);
  // It takes any pointer, so it is no method of the type.
  if (library.releasers(type).inherited && displaced.length === 0) return [];
  return [release, clear, displaced].flatMap((candidates) => {
    const best = candidates[0];
    const isAlias = ({ subject }: Ending) =>
      best &&
      /synonym|alias|same as|equivalent/i.test(summaryOf(subject.fn)) &&
      /free|destroy|unref/i.test(summaryOf(subject.fn));
    return candidates.filter(
      (each) =>
        each.rank === best?.rank ||
        each.rank >= (candidates === clear ? 80 : 90) ||
        (each.rank >= 65 &&
          each.verb === "close" &&
          saysItFrees(each.subject.fn) &&
          /\b(free|destroy)/i.test(summaryOf(each.subject.fn))) ||
        (each.rank >= 55 && topicOf(each).length > 0 && each.verb === best?.verb) ||
        (each.verb === "discard" && best?.verb === "close") ||
        isAlias(each),
    );
  });
}

export const destroyed: Rule = (site, library) => {
  const { fn } = site;
  const { verb, words } = library.action(fn);
  const { inputs, outputs } = library.api.signature(fn);
  if (site.at === 0 && isListUpdate(fn, library))
    return consumed("the result is the new head of the list", { keptOnFailure: true });
  if (allocatesIfNull(fn, library)) return consumed("the result stands for it");
  const isResult = (each: Site) =>
    !each.constant && outputs[0]?.at === "result" && shapeOf(outputs[0].type) === shapeOf(each.type);
  if (outputs.length > 0 && words.some((word) => word.startsWith("realloc")) && site === inputs.find(isResult)) {
    return consumed("it is reallocated", { keptOnFailure: true });
  }
  const ending = library.ending(fn);
  if (ending?.subject.at === site.at) return ended(ending, library);
  if (!site.handle || site.constant || site !== inputs[0]) return undefined;
  if (ADD.has(verb) && outputs.some((each) => isErrorOut(each) && each.handle === site.handle))
    return consumed("it is moved to the error out-parameter");
  const commits = words.at(-1) === "commit" && verb === "" && inputs.length === 1;
  const undo = library.releasers(site.handle).release[0];
  if (commits && undo && /^(abort|rollback|discard)$/.test(undo.verb))
    return consumed(`it ends what ${undo.subject.fn.name} would undo`);
  const said = commits ? saysDestroyed(site, library) : undefined;
  return said && consumed(said.because);
};

function ended(ending: Ending, library: Library): Finding | undefined {
  const { subject, verb, rank, family, object } = ending;
  const { fn, handle } = subject;
  if (!handle)
    return FREE.has(verb) || (verb === "release" && !subject.constant) ? consumed(ending.because) : undefined;
  const loss = dataLoss(ending, library);
  const statements = library.statements.direct(fn);
  const spared = statements.find(({ claims }) => claims.includes("leaves") || claims.includes("must-release"));
  const isWhole =
    object.length === 0 || /^(to|and|full|with|deep|recursive|list|keep|flags|1)$/.test(object[0] as string);
  // A struct that nothing makes has no count that could reach zero.
  if (!isWhole || (rank === 100 && library.api.usage(handle).outputs.length === 0 && isRecord(handle) && handle.layout))
    return undefined;
  if ((FREE.has(verb) || verb === library.releasers(handle).release[0]?.verb) && family.every(isVerb) && rank >= 80)
    return consumed(ending.because);
  if (spared && library.api.signature(fn).outputs.length === 0) return borrowed(quote(spared));
  const said = saysDestroyed(subject, library);
  if (said && family.length === 0 && library.api.signature(fn).inputs.every((each) => each.handle || !each.constant))
    return said;
  const best = library.releasers(handle).release[0];
  // In an object system, nothing but `unref` drops the caller's reference.
  if (library.releasers(handle).inherited) return undefined;
  if (!best || verb === "" || (verb === "release" && library.releasers(handle).lockable)) return undefined;
  if (best.rank <= 50 && rank >= 45 && family.length === 0 && fn.type.params.length === 1)
    return consumed(`it ends what ${best.subject.fn.name} would`);
  if (/^del/.test(verb) && isTakenOut(subject, library))
    return unknown(`"${verb}" may free it as it takes it out of the first argument`);
  const cannotFail = resolve(fn.type.result).kind === "void";
  if (object[0] === "and") return unknown(`it may release its argument, as ${best.subject.fn.name} does`);
  if (loss || (/^del/.test(verb) && !cannotFail))
    return borrowed(loss ?? `it deletes what the handle stands for; ${best.subject.fn.name} releases the handle`);
  // `destroy` beside `free`, or `close` beside `destroy` for something that was opened.
  const mayRelease =
    rank >= 70 ||
    (/^(del|cleanup|fin[ia]|deinit)/.test(verb) &&
      rank >= 55 &&
      cannotFail &&
      fn.type.params.length === 1 &&
      family.length === 0);
  return mayRelease ? unknown(`it may release its argument, as ${best.subject.fn.name} does`) : undefined;
}

/** `list_delete(list, item)` */
function isTakenOut({ fn, at, handle }: Site, { api, shape }: Library): boolean {
  const container = api.signature(fn).handles[0]?.handle as HandleType;
  return at !== 0 && at === fn.type.params.length - 1 && shape.of(handle as HandleType).storedIn.has(container);
}

function saysDestroyed(site: Site, library: Library): Finding | undefined {
  const said = library.statements.direct(site.fn).find(({ claims }) => claims.includes("destroys"));
  return said && consumed(quote(said));
}
