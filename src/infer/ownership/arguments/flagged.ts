// An argument that the function takes over only when another one says so: `load(stream, close_stream)`.

import { isIntegral } from "../../../read/data-types.js";
import * as lex from "../../../read/lexicon/index.js";
import type { Fn, Input, Param } from "../../../read/model.js";
import { ungluedWords } from "../../../read/names/glued.js";
import { Words, wordsOf } from "../../../read/names/words.js";
import { paramIndex } from "../../overrides.js";
import { refuse } from "../config.js";
import type { FlagValue, FunctionOwnership } from "../model.js";
import { BY_CONFIG } from "../releasers/configured.js";
import type { Library } from "../releasers/model.js";
import { constantsOf, isOfAnyFlag, readFlagValue } from "./flag-values.js";

export function decideFlagged(fn: Fn, verdicts: FunctionOwnership, library: Library): void {
  if (fn.inputs.length === 0) return;
  const { params: slots } = verdicts;
  const take = ({ at, handle }: Input, flag: Param, because: string, ends: boolean, value?: FlagValue): void => {
    // Unless the flag is set, it is borrowed.
    slots[at] = handle && { ownership: "borrowed", evidence: [because], nullable: slots[at]?.nullable };
    verdicts.flagged = [...(verdicts.flagged ?? []), { param: at, flag: flag.index, ends, value }];
  };
  for (const site of fn.inputs) {
    const { flag, value } = configuredFlag(site, library) ?? {};
    const when = `${flag?.c.name ?? "the flag"} ${value ? "says so" : "is set"}`;
    if (flag) take(site, flag, `${BY_CONFIG}: it is taken over when ${when}`, false, value);
  }
  for (const flag of fn.params) {
    const found = !flag.words.isEmpty && isIntegral(flag.type) ? readFlag(flag) : undefined;
    // A releaser's flag is about the object's contents.
    if (!found || (fn.ending && fn.ending.rank >= lex.RANK.cleanup)) continue;
    const { target, ends } = found;
    const slot = slots[target.at];
    const isAlways = slot?.ownership === "consumed" && !slot.evidence[0]?.includes(flag.c.name as string);
    if (isAlways || library.overrides.param(fn.c, target.at).ownership) continue;
    if (!target.handle || library.releasers(target.handle).release.length > 0)
      take(target, flag, `it is taken over only when ${flag.c.name} is set`, ends);
  }
  if (verdicts.flagged || fn.handles.length === 0 || (fn.ending && fn.ending.rank >= lex.RANK.cleanup)) return;
  const candidates = fn.handles.filter(
    (site) =>
      !site.constant &&
      mayBeGiven(site) &&
      slots[site.at]?.ownership === "borrowed" &&
      library.releasers(site.handle).release.length > 0 &&
      !library.overrides.param(fn.c, site.at).ownership,
  );
  for (const flag of candidates.length > 0 ? fn.params : []) {
    const found = isIntegral(flag.type) ? readFlagValue(flag, candidates, library) : undefined;
    if (found && !verdicts.flagged) take(found.target, flag, found.because, false, found.value);
  }
}

function configuredFlag(site: Input, { overrides }: Library): { flag: Param; value?: FlagValue } | undefined {
  const { fn } = site;
  const { when, ownership, has, is } = overrides.param(fn.c, site.at);
  if (when === undefined && (has ?? is) !== undefined)
    refuse(site, "`has` and `is` are about the flag that `when` names", "Add `when`.");
  if (when === undefined) return undefined;
  if (ownership !== "consumed")
    refuse(site, "`when` says when an argument is consumed", 'Add `ownership: "consumed"`.');
  const flag = fn.params[paramIndex(fn.c, when) ?? -1];
  if (!flag || !isIntegral(flag.type))
    refuse(site, `${fn.name} has no integer or boolean parameter ${when}`, "Name the flag, or give its position.");
  const code = has ?? is;
  if (code === undefined) return { flag };
  const value = typeof code === "number" ? BigInt(code) : constantsOf(fn.api).find(({ name }) => name === code)?.value;
  if (value === undefined) refuse(site, `${code} is no integer constant`, "Give a number or the C name of a constant.");
  return { flag, value: has === undefined ? { equals: value } : { bit: value } };
}

function readFlag(flag: Param): { target: Input; ends: boolean } | undefined {
  const { fn, comment } = flag;
  const name = new Words(ungluedWords(flag.c.name as string));
  const isNamed = name.has(lex.FLAG_TAKES) || name.has(lex.FLAG_ENDS);
  const said = (phrase: lex.Phrase) => (isNamed || comment.says(lex.OF_TRUTH) ? comment.captures(phrase) : []);
  const taken = said(lex.FLAG_SAID_TO_TAKE);
  const objects = [...taken, ...said(lex.FLAG_SAID_TO_END)].flatMap((each) => wordsOf(each).list);
  if ((!isNamed && objects.length === 0) || name.has(lex.FLAG_SPARES) || comment.says(lex.SAID_TO_SPARE))
    return undefined;

  const candidates = fn.inputs.filter((site) => !site.constant && mayBeGiven(site));
  const nearest = (fits: (site: Input) => unknown) =>
    candidates.findLast((site) => site.at < flag.index && fits(site)) ?? candidates.find(fits);
  const topic = name.list.filter((word) => !isOfAnyFlag(word));
  const isCalled = ({ words, handle }: Input, word: string) => words.cover(word) || handle?.aliases.cover(word);
  const isSaid = ({ words, handle }: Input) =>
    objects.includes(words.last) || objects.includes(handle?.words.last ?? "");
  // With an object passed by its address, a flag that names nothing may be about that.
  const isBare =
    isNamed &&
    topic.length === 0 &&
    !isPlainWord(name) &&
    !fn.params.some(({ received, index }) => index < flag.index && received?.handle && !fn.action.making);
  const target =
    (isNamed && topic.length > 0 ? nearest((site) => topic.every((word) => isCalled(site, word))) : undefined) ??
    nearest(isSaid) ??
    (isBare ? nearest(({ handle, untyped, ofBytes }) => handle || untyped || ofBytes) : undefined);
  return target && { target, ends: !name.has(lex.FLAG_TAKES) && taken.length === 0 && !name.has(lex.LATER) };
}

/** An `owner` is a user, a `release` a version, and a `transfer` a function of colours. */
function isPlainWord(name: Words): boolean {
  return name.list.length === 1 && name.has(lex.AS_OFTEN_A_NOUN);
}

/** A method's own object is not what its flag is about, unless the call makes another from it. */
function mayBeGiven(site: Input): boolean {
  const { fn, handle } = site;
  return !handle || site !== fn.handles[0] || fn.outputs.some((each) => each.handle);
}
