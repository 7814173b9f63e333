// Structs that are returned by value and hold something that a function releases.

import type { CRecord } from "../../c/model.js";
import { pointee, recordOf } from "../../c/types.js";
import { InputError, inConfig } from "../../diagnostics.js";
import { flatMapped } from "../../flat-mapped.js";
import { groupBy } from "../../group-by.js";
import { typeComment } from "../../read/comments/comment.js";
import { handleName, hasField } from "../../read/handle-type.js";
import * as lex from "../../read/lexicon/index.js";
import type { Fn, Param } from "../../read/model.js";
import { wordsOf } from "../../read/names/words.js";
import { withArticle } from "../../text/article.js";
import { commentSays, nameSays } from "./finding.js";
import type { FunctionOwnership, Release, Slot } from "./model.js";
import { BY_CONFIG, boundFunction, takesByValue, wrongType } from "./releasers/configured.js";
import type { Library } from "./releasers/model.js";

type Decided = Map<Fn, FunctionOwnership>;

/** Gives a verdict to each such result, and to the arguments that a call ends or may use up. */
export function decideByValue(decided: Decided, library: Library): void {
  const note = (fn: Fn, at: number | "result", slot: Slot | undefined): void => {
    const verdicts = decided.get(fn) as FunctionOwnership;
    if (slot) verdicts.byValue = (verdicts.byValue ?? new Map()).set(at, slot);
  };
  const functions = [...decided.keys()];
  const producers = groupBy(functions, (fn) => recordOf(fn.c.type.result));
  const params = groupBy(
    flatMapped(functions, (fn) => fn.params.filter(({ type }) => recordOf(type))),
    ({ type }) => recordOf(type),
  );
  for (const record of new Set([...producers.keys(), ...params.keys()])) {
    const [sources, uses] = [producers.get(record) ?? [], params.get(record) ?? []];
    const releasers = releasersOf(record, uses, decided, library);
    for (const fn of sources) note(fn, "result", resultSlot(fn, record, sources, releasers, library));
    const used = sources.flatMap((fn) => decided.get(fn)?.byValue?.get("result")?.release?.function ?? []);
    for (const { c, handles } of releasers) {
      const slots = decided.get(library.api.of(c))?.params;
      const isLeftAlive = handles.length > 0 && slots?.[0]?.ownership === "borrowed" && used.includes(c);
      if (isLeftAlive && !library.overrides.param(c, 0).ownership)
        slots[0] = { ownership: "consumed", evidence: ["this function releases it"] };
    }
    for (const param of uses) {
      const releases = releasers.includes(param.fn) || used.includes(param.fn.c);
      const slot = argumentSlot(param, releases, used.length > 0, library);
      note(
        param.fn,
        param.index,
        slot ?? (releasers.length > 0 && hasField(record, pointee) ? takenFromCaller(param) : undefined),
      );
    }
  }
}

/** Best first. Each takes just the struct, by value or by pointer. */
function releasersOf(record: CRecord, uses: Param[], decided: Decided, library: Library): Fn[] {
  const name = library.overrides.class(record).release;
  const handle = library.api.handles.find(({ c }) => c === record);
  const own = wordsOf(handleName(record));
  const rankOf = ({ words }: Fn) => Math.max(...words.list.map(lex.rankOf));
  const isOfIt = (fn: Fn) =>
    fn.words.list
      .slice(fn.prefixLength)
      .every((word) => lex.ENDING.has(word) || lex.FILLER.has(word) || own.cover(word));
  const byValue = uses
    .map(({ fn }) => fn)
    .filter((fn) => fn.params.length === 1 && fn.outputs.length === 0 && rankOf(fn) >= lex.RANK.cleanup)
    .filter((fn) => !fn.words.has(lex.NOT_AN_ENDING) || isOfIt(fn))
    .filter((fn) => isOfIt(fn) || typeComment(record, library.api.model).mentions(fn.name))
    .sort((a, b) => rankOf(b) - rankOf(a));
  if (name !== undefined && (!handle || takesByValue(library.api.named(name), record)))
    return [configured(name, ["classes", handleName(record), "release"], record, library), ...byValue];
  const clear = handle ? library.releasers(handle).clear.map(({ fn }) => fn) : [];
  // Where nothing hands out a pointer to one, a function that frees one frees its contents.
  const isNeverAllocated = handle?.outputs.length === 0;
  const ends = (isNeverAllocated ? handle.inputs : []).filter(
    ({ fn, at }) => decided.get(fn)?.params[at]?.ownership === "consumed" && fn.ending,
  );
  const isUnary = (fn: Fn) => fn.bound && fn.params.length === 1;
  const found = [...byValue, ...clear, ...ends.map(({ fn }) => fn)].filter(isUnary);
  if (found.length > 0 || !hasField(record, pointee)) return found;
  // What holds a pointer and has nothing else to end it may be ended by a weaker verb, or through its address.
  const weaker = uses.map(({ fn }) => fn).filter((fn) => fn.words.has(lex.LETS_GO));
  const byAddress = (isNeverAllocated ? handle.inputs : []).flatMap(({ fn }) =>
    rankOf(fn) >= lex.RANK.release ? fn : [],
  );
  return [...byAddress, ...weaker].filter((fn) => isUnary(fn) && fn.returnsVoid && isOfIt(fn));
}

function configured(name: string, path: string[], record: CRecord, library: Library): Fn {
  const fn = boundFunction(name, path, library);
  const fits = takesByValue(fn, record) || (fn.params.length === 1 && fn.handles[0]?.handle.c === record);
  if (!fits) throw wrongType(path, fn, handleName(record), undefined);
  return fn;
}

function resultSlot(fn: Fn, record: CRecord, sources: Fn[], releasers: Fn[], library: Library): Slot | undefined {
  const { release: name, ownership } = library.overrides.function(fn.c).result ?? {};
  const path = ["functions", fn.name, "result"];
  if (ownership === "consumed") refuse(fn, path, "only an argument can be consumed", 'Use "owned" or "borrowed".');
  if (ownership && ownership !== "owned") {
    if (name) refuse(fn, path, `what is ${ownership} is not released`, "Remove `release` or `ownership`.");
    return { ownership, evidence: [BY_CONFIG] };
  }
  const named = releasers.find((each) => fn.comment.whole.mentions(each.name));
  const releaser = name ? configured(name, [...path, "release"], record, library) : (named ?? releasers[0]);
  if (!releaser)
    return (
      ownership &&
      refuse(
        fn,
        path,
        `no function releases ${withArticle(handleName(record))}`,
        "Add `release` with the function that does.",
      )
    );
  const release: Release = { name: releaser.name, function: releaser.c, args: ["pointer"] };
  const owned = (because: string): Slot => ({ ownership: "owned", release, evidence: [because] });
  if (name || ownership) return owned(BY_CONFIG);

  const said = fn.statements.direct.find(({ output }) => output !== undefined);
  if (said?.output === "must-release" || said?.output === "fresh") return owned(commentSays(said.prose));
  if (said) return { ownership: "borrowed", evidence: [commentSays(said.prose)] };
  const { verb, making } = fn.action;
  if (making) return owned(nameSays(making));
  if (lex.LEND.has(verb)) return { ownership: "borrowed", evidence: [nameSays(verb)] };
  if (typeComment(record, library.api.model).mentions(releaser.name))
    return owned(`the comment on ${handleName(record)} names ${releaser.name}`);
  // Where other functions make them, this may give one that something else holds, or a view of its argument.
  const isMade = sources.some((each) => each !== fn && (each.action.making || isComputed(each)));
  const isLookUp = lex.LOOK_UP.has(verb) || fn.action.words.has(lex.VIEW) || fn.action.words.has(lex.EXISTING);
  const isView = !isComputed(fn) && fn.inputs.some(({ handle }) => !handle);
  // What is closed is often only a number that stands for something which others use too.
  const mayBeShared =
    releaser.words.includes("close") || releaser.words.includes("clear") ? !isComputed(fn) : isMade && isLookUp;
  return mayBeShared || (isView && sources.length > 1)
    ? { ownership: "unknown", evidence: ["it may point to what something else holds"], likelyRelease: releaser.name }
    : owned(`${releaser.name} is there to release it`);
}

function isComputed({ action: { verb } }: Fn): boolean {
  return lex.RENDER.has(verb) || lex.PERFORM.has(verb);
}

function argumentSlot(param: Param, releases: boolean, isOwning: boolean, library: Library): Slot | undefined {
  const { fn, index, type, c } = param;
  const { ownership, release } = library.overrides.param(fn.c, index);
  const path = ["functions", fn.name, "params", `${c.name ?? index}`];
  if (release || ownership === "owned")
    refuse(
      fn,
      path,
      "an argument cannot be owned or released",
      'If the function takes it over, use `ownership: "consumed"`.',
    );
  if (ownership && !isOwning)
    refuse(
      fn,
      path,
      "no function gives one that is released, so it has no owner",
      "Give its class a `release`, or remove `ownership`.",
    );
  if (ownership) return { ownership, evidence: [BY_CONFIG] };
  if (!isOwning) return undefined;
  if (releases) return { ownership: "consumed", evidence: ["this function releases it"] };
  const said = saidToBeTaken(param);
  if (said) return said;
  const { verb, making, words } = fn.action;
  // `buffer = append(buffer, byte)`
  const isRenewed =
    index === 0 && recordOf(fn.c.type.result) === recordOf(type) && (!making || words.has(lex.REALLOCATES));
  if (isRenewed && !type.const && !lex.LOOK_UP.has(verb))
    return { ownership: "unknown", evidence: ["the result may stand for it"] };
  const mayEnd = fn.words.list.some((word) => lex.rankOf(word) >= lex.RANK.destroy) || words.has(lex.TAKE);
  return mayEnd && !fn.words.has(lex.NOT_AN_ENDING)
    ? { ownership: "unknown", evidence: ["its name says that it may release it"] }
    : { ownership: "borrowed", evidence: ["nothing suggests that it is taken over"] };
}

function saidToBeTaken({ fn, c }: Param): Slot | undefined {
  const said = fn.statements.direct.find(
    ({ argument, under }) =>
      (argument === "takes" || argument === "destroys") &&
      (under.kind !== "param" || under.names.includes(c.name ?? "")),
  );
  return said && { ownership: "unknown", evidence: [commentSays(said.prose)] };
}

/** A struct that the caller set up, and would clear. With its copy, C may take over what it points to. */
function takenFromCaller(param: Param): Slot | undefined {
  const word = param.fn.action.words.find(lex.TAKE);
  return saidToBeTaken(param) ?? (word && { ownership: "unknown", evidence: [nameSays(word)] });
}

function refuse({ c }: Fn, path: string[], message: string, hint: string): never {
  throw new InputError({ ...inConfig(path, message), hint, place: c.place });
}
