// Of the functions that may end a handle type, which release it and which clear a struct that the caller allocated.
import { pointee, resolve } from "../../../c/types.js";
import { isRecord } from "../../handle-type.js";
import { words } from "../../words.js";
import { makingVerb } from "../action.js";
import type { Survey } from "../library.js";
import type { HandleType } from "../model.js";
import { isWordOf } from "../names.js";
import { paramName } from "../site.js";
import { BEGIN, FREE, INIT, OPEN, SEARCH, wordSet } from "../vocabulary.js";
import { callOf } from "./call.js";
import { dataLoss } from "./data-loss.js";
import type { Ending } from "./ending.js";
import { type Counting, readCounting } from "./reference-counts.js";

export interface TypeReleasers extends Counting {
  /** Best first. */
  release: Ending[];
  /** Best first. They free what a struct holds, and not the struct. */
  clear: Ending[];
  /** Some function with `init` in its name takes one. */
  initialised: boolean;
  /** Why a function that looks like a releaser was passed over. */
  doubts: string[];
  /** The config says that the C library's `free` releases it. */
  libc?: boolean;
  /** The inferred releasers, where the config names another. */
  displaced?: Ending[];
}

const CLEARING = wordSet("clear deinit deinitialize uninit fini cleanup end done finalize term dispose close");
// More producers than this say nothing new about a type, and reading all for each candidate would be quadratic.
const SAMPLE = 256;

export function topicOf({ family, object }: Ending): string[] {
  return [...family, ...object];
}

export function sortReleasers(type: HandleType, endings: Ending[], survey: Survey): TypeReleasers {
  const { api, action } = survey;
  const { inputs, outputs } = api.usage(type);
  const counting = readCounting(type, survey);
  const initialisers =
    isRecord(type) && type.layout
      ? inputs.filter(({ fn, constant }) => !constant && action(fn).words.some((word) => INIT.has(word)))
      : [];
  const writable = outputs.filter(({ constant }) => !constant);
  const making = writable.filter(
    ({ fn }) =>
      makingVerb(action(fn)) && !api.signature(fn).handles.some(({ handle, constant }) => handle === type && !constant),
  );
  const verbs = new Set(making.map(({ fn }) => makingVerb(action(fn)) as string));
  const makerWords = new Set([...outputs, ...initialisers].flatMap(({ fn }) => api.signature(fn).words));
  const common = commonWords(type, survey);
  const doubts: string[] = [];

  const isAboutType = (ending: Ending) => {
    const given = words(paramName(ending.subject));
    const named = (word: string) => ending.rank >= 70 && isWordOf(word, given);
    if (!ending.family.every((word) => makerWords.has(word) || common.has(word) || named(word))) return false;
    // A word after the verb is what it acts on. That is the object itself only where a producer is named alike.
    return ending.object.every(
      (word) => named(word) || (makerWords.has(word) && (ending.rank >= 55 || word.length < 3)),
    );
  };
  const isSafe = (ending: Ending) => {
    if (ending.verb === "release" && counting.lockable) return false;
    if (
      /^(abort|rollback)$/.test(ending.verb) &&
      verbs.size > 0 &&
      ![...verbs].some((verb) => BEGIN.has(verb) || !OPEN.has(verb))
    )
      return false;
    const doubt = dataLoss(ending, survey);
    if (doubt) doubts.push(doubt);
    return !doubt;
  };
  const isCallable = (ending: Ending) =>
    callOf(ending, undefined, api) || outputs.slice(0, SAMPLE).some((site) => callOf(ending, site, api));
  const opened = [...verbs].some((verb) => OPEN.has(verb));
  const rank = ({ verb, rank, subject }: Ending) => {
    if (verb === "close" && opened) return 85;
    if (verb === "disconnect" && verbs.has("connect")) return 56;
    return /^del/.test(verb) && resolve(subject.fn.type.result).kind === "void" ? 75 : rank;
  };
  const candidates = [...(counting.unref ? [counting.unref] : []), ...endings]
    .filter((ending) => isAboutType(ending) && isCallable(ending) && isSafe(ending))
    .map((ending) => ({ ...ending, rank: rank(ending) }))
    .sort(byMerit);

  const found = { ...counting, doubts, initialised: initialisers.length > 0 };
  if (!isRecord(type) || !type.layout) return { ...found, release: candidates, clear: [] };
  const holdsSomething =
    initialisers.length > 0 ||
    type.layout.fields.some((field) => pointee(field.type) || resolve(field.type).kind === "record");
  const direct = candidates.filter(({ byAddress }) => !byAddress);
  const isAllocated =
    making.length > 0 ||
    (initialisers.length === 0 &&
      writable.some(
        ({ fn }) => !SEARCH.has(action(fn).verb) && !api.signature(fn).handles.some(({ handle }) => handle === type),
      ) &&
      !isFilled(type, survey));
  if (!isAllocated) return { ...found, release: [], clear: holdsSomething ? direct : [] };
  if (initialisers.length === 0) return { ...found, release: candidates, clear: [] };
  const clears = (ending: Ending) =>
    CLEARING.has(verbOf(ending, survey)) ||
    (verbOf(ending, survey) === "destroy" && candidates.some((other) => FREE.has(verbOf(other, survey))));
  const release = candidates.filter((ending) => !clears(ending));
  // With one function for both, the initialiser only sets up what a producer allocated.
  return release.length > 0
    ? { ...found, release, clear: direct.filter(clears) }
    : { ...found, release: [], clear: direct };
}

function verbOf(ending: Ending, { ending: read }: Survey): string {
  return ending.verb || (read(ending.subject.fn)?.verb ?? "");
}

/** Whether functions write to one that the caller passes. */
function isFilled(type: HandleType, { api }: Survey): boolean {
  return api.usage(type).inputs.some((site) => !site.constant && /^(out|dest|dst)/i.test(paramName(site)));
}

/** The words in most names of the functions that take a type first. */
function commonWords(type: HandleType, { api }: Survey): Set<string> {
  const methods = api.usage(type).inputs.filter(({ at }) => at === 0);
  const counts = new Map<string, number>();
  for (const { fn } of methods)
    for (const word of api.signature(fn).words) counts.set(word, (counts.get(word) ?? 0) + 1);
  return new Set([...counts].filter(([, count]) => count * 2 > methods.length).map(([word]) => word));
}

function byMerit(a: Ending, b: Ending): number {
  const [x, y] = [a.subject.fn, b.subject.fn];
  return (
    Number(x.deprecated !== undefined) - Number(y.deprecated !== undefined) ||
    b.rank - a.rank ||
    topicOf(a).length - topicOf(b).length ||
    Number(x.linkage === "inline") - Number(y.linkage === "inline") ||
    x.type.params.length - y.type.params.length ||
    x.name.length - y.name.length ||
    (x.name < y.name ? -1 : 1)
  );
}
