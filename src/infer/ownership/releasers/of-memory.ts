// The functions that free strings, buffers and untyped pointers.

import { typedefChain } from "../../../c/types.js";
import { memoize } from "../../../memoize.js";
import * as lex from "../../../read/lexicon/index.js";
import type { Ending, Site } from "../../../read/model.js";
import { wordsOf } from "../../../read/names/words.js";
import { mirroredOutput } from "../../../read/signature/mirror.js";
import { spellingOf } from "../../../read/signature/site.js";
import { accepts, callOf } from "./call.js";
import type { MemoryReleasers } from "./model.js";

// Releasers with one topic differ only in type or prefix, so real libraries have few.
const MOST_ALIKE = 16;
const MOST_OF_LISTS = 64;
const MOST_WORDS = 12;
/** The topics of those that free any memory, and of those that end something and do not say what. */
const [GENERAL, BARE] = ["", "*"];

const frees = ({ verb, rank }: Ending) => lex.FREES_MEMORY.has(verb) || rank > lex.RANK.unref;
const isOfText = ({ topic }: Ending) => topic.has(lex.TEXT);
const moduleOf = ({ fn }: Site | Ending) => fn.words.first;

export function indexMemoryReleasers(endings: Ending[]): MemoryReleasers {
  const usable = endings.filter(isUsable);
  // `unload_ids` is for what `load_ids` gives, and says nothing of any other function.
  const mirrors = new Map(
    endings.flatMap((each) => (each.subject.kind === "text" ? [[mirroredOutput(each.subject), each]] : [])),
  );
  const byTopic = new Map<string, Ending[]>();
  for (const ending of usable.toSorted((a, b) => b.rank - a.rank || a.fn.name.length - b.fn.name.length)) {
    for (const key of topicsOf(ending)) {
      const alike = byTopic.get(key) ?? [];
      if (alike.length < MOST_ALIKE) byTopic.set(key, [...alike, ending]);
    }
  }
  const ofType = (key: string, site: Site) => (byTopic.get(key) ?? []).filter((each) => accepts(each, site));
  const fitting = (key: string, site: Site) => ofType(key, site).filter((each) => callOf(each, site));
  const general = byTopic.get(GENERAL) ?? [];
  const modules = new Set(general.map(moduleOf));
  const topicStarts = new Set(usable.map(({ topic }) => topic.first));

  const twinAmong = (site: Site, find: typeof fitting): Ending | undefined => {
    const [ofAlias] = find(`typedef ${spellingOf(site)}`, site);
    if (ofAlias) return ofAlias;
    const { words } = site.fn;
    const nouns = words.list.filter((word) => !lex.VERB.has(word) && !lex.FILLER.has(word));
    const given = site.words.list.filter((word) => !lex.VAGUE.has(word));
    const alias = wordsOf(typedefChain(site.type)[0]).list.filter((word) => !lex.FILLER.has(word));
    // With no type to go by, `db_prepare(void *db, void **stmt)` gives what its parameter is named for.
    const first = site.untyped ? given : [];
    for (const source of [first, words.list.slice(0, MOST_WORDS), nouns.slice(0, MOST_WORDS), given, alias]) {
      for (let length = source.length; length > 0; length--) {
        for (let start = 0; start + length <= source.length; start++) {
          if (!topicStarts.has(source[start] as string)) continue;
          const [found] = find(source.slice(start, start + length).join(" "), site);
          if (found && isTellingTwin(found, site)) return found;
        }
      }
    }
    // `void *x_open()` and `x_close(void *)`.
    if (!site.untyped || nouns.length > 1 || words.has(lex.ALLOCATES)) return undefined;
    return find(BARE, site).find(
      (each) =>
        (moduleOf(each) === words.first || nouns.length === 0) && (each.verb === "close") === words.has(lex.OPEN),
    );
  };
  const twin = memoize((site: Site) => {
    const mirror = mirrors.get(site);
    if (mirror && !usable.includes(mirror) && callOf(mirror, site)) return mirror;
    return byTopic.size > 0 ? twinAmong(site, fitting) : undefined;
  });

  const ofLists = usable.filter(({ subject }) => subject.kind === "list").slice(0, MOST_OF_LISTS);
  const ofSuchLists = (site: Site) => ofLists.filter((each) => accepts(each, site));
  // The only function that frees such a list or such text, whatever it is called.
  const onlyOne = (site: Site): Ending | undefined => {
    const [only, other] = site.kind === "list" ? ofSuchLists(site) : site.kind === "text" ? usable : [];
    if (!only || other || only.subject.untyped || !accepts(only, site) || !callOf(only, site)) return undefined;
    if (site.kind === "text") return kindOfText(only) ? undefined : only;
    const isNamed = only.topic.list.some((word) => site.fn.words.list.some((each) => each.startsWith(word)));
    return isNamed || !site.ofBytes ? only : undefined;
  };

  return {
    foreign: false,
    any: general.some(({ fn }) => fn.handles.length === 0 || fn.words.list.length === 2),
    isOnlyOfLists: (site) => ofSuchLists(site).length === 1,
    twin,
    general(site) {
      // An allocator with a `free` of its own that cannot be called must not get the general one.
      if (site.untyped && !twin(site) && twinAmong(site, ofType)) return undefined;
      const mirror = mirrors.get(site);
      if (mirror && !callOf(mirror, site)) return undefined;
      const [best] = fitting(GENERAL, site)
        .filter((each) => !each.subject.untyped || site.kind === "text" || (site.kind !== "list" && !isOfText(each)))
        .sort((a, b) => meritOf(b, site) - meritOf(a, site));
      if (!best) return onlyOne(site);
      // With several allocators in one library, only that of the same module will do.
      const isOfOther =
        moduleOf(best) !== moduleOf(site) && ((modules.size > 1 && site.untyped) || haveOwnAllocators(best, site));
      // Where `free` is a variable, so is its `malloc`. A function of that name may be one to put in it.
      const isOtherAllocator = best.fn.unexported === "variable" && (site.untyped || site.fn.words.has(lex.MEM));
      return isOfOther || isOtherAllocator ? undefined : best;
    },
  };
}

function isUsable(ending: Ending): boolean {
  const { fn, subject, verb, rank, topic } = ending;
  // `AS_RELEASE(object)` is a cast to a Release.
  if (fn.c.linkage === "inline" && fn.result?.handle) return false;
  if (subject.kind === "text" && ending.verb && subject.words.has(lex.NUMBER_CELL)) return false;
  if (frees(ending)) return true;
  // What a thread exits with is its result.
  if (fn.handles.length > 0 || (verb === "exit" && topic.has(lex.THREAD))) return false;
  if (subject.constant && !(verb === "delete" && isOfText(ending))) return false;
  return rank >= (subject.untyped || isOfText(ending) ? lex.RANK.cleanup : lex.RANK.destroy);
}

/** A typedef of `char` with a releaser of its own is a kind of string that no other function frees. */
function kindOfText({ subject, topic }: Ending): string | undefined {
  const kind = subject.untyped || subject.type.kind === "typedef" ? undefined : spellingOf(subject);
  return !topic.isEmpty && wordsOf(kind).hasAll(topic) && !topic.has(lex.TEXT) ? kind : undefined;
}

/** What it is filed under. */
function topicsOf(ending: Ending): string[] {
  const { fn, subject, topic } = ending;
  const [alias] = subject.untyped ? [] : typedefChain(subject.type);
  const isOfAlias =
    alias &&
    frees(ending) &&
    fn.words.cover(wordsOf(alias).first) &&
    topic.list.every((word) => alias.toLowerCase().includes(word));
  const typedef = isOfAlias ? alias : kindOfText(ending);
  if (typedef) return [`typedef ${typedef}`];
  const isGeneral =
    topic.list.every((word) => lex.ANY_MEMORY.has(word) || (subject.kind === "list" && lex.LIST.has(word))) &&
    (frees(ending) || (!subject.untyped && !topic.isEmpty)) &&
    ending.group !== "unref";
  if (topic.isEmpty) return [isGeneral ? GENERAL : BARE];
  return isGeneral ? [topic.text, GENERAL] : [topic.text];
}

function isTellingTwin(ending: Ending, site: Site): boolean {
  const { fn, subject, topic } = ending;
  if (!site.untyped && topic.list.every((word) => lex.MEMORY.has(word) || lex.TEXT.has(word))) return false;
  if (site.untyped && isOfAnArgument(ending, site)) return false;
  if (!subject.untyped || (site.kind !== "text" && site.kind !== "list")) return true;
  // It takes any pointer, so a word in common is too little to go by.
  const isOfOtherModule = site.kind === "text" && fn.prefixLength > 0 && moduleOf(ending) !== moduleOf(site);
  // `item_free(void *)` is for an Item, and is untyped so that it can be a callback.
  return !isOfOtherModule && !fn.api.typeNouns.has(topic.last);
}

/** `db_close(void *db)` is for what `db_new_cursor(void *db)` takes, and not for what it gives. */
function isOfAnArgument({ subject, topic }: Ending, { fn }: Site): boolean {
  if (subject.words.isEmpty || !topic.hasAll(subject.words)) return false;
  if (lex.COPY.has(fn.action.making) || fn.words.has(lex.REALLOCATES)) return false;
  return fn.inputs.some(({ untyped, words }) => untyped && words.text === subject.words.text);
}

function meritOf(ending: Ending, site: Site): number {
  const { fn, subject, topic } = ending;
  return (
    Number(moduleOf(ending) === moduleOf(site)) * 8 +
    Number(fn.words.has(lex.REENTRANT) && site.fn.words.has(lex.REENTRANT)) * 5 +
    Number(fn.params.length === 1) * 4 +
    Number(site.kind === "text" && (isOfText(ending) || (!subject.untyped && !topic.isEmpty))) * 2 +
    Number(topic.isEmpty)
  );
}

/** `b_free` goes with `b_malloc`, and so not with `a_malloc`. */
function haveOwnAllocators(ending: Ending, site: Site): boolean {
  const { api, words } = site.fn;
  return words.has(lex.FROM_ALLOCATOR) && [site, ending].every((each) => api.named(`${moduleOf(each)}_malloc`));
}
