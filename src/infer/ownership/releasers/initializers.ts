// Structs that the caller allocates: which functions set one up, and which must then clear it.
import * as lex from "../../../read/lexicon/index.js";
import type { Fn, HandleInput } from "../../../read/model.js";
import { wordsOf } from "../../../read/names/words.js";
import { spellingOf } from "../../../read/signature/site.js";
import { nameSays } from "../finding.js";
import type { FunctionOwnership } from "../model.js";
import { callOf } from "./call.js";
import { bestFor } from "./choose.js";
import { BY_CONFIG } from "./configured.js";
import type { Library } from "./model.js";

export function initializerOf(fn: Fn, library: Library): FunctionOwnership["initializes"] {
  const targets = fn.handles.filter(({ handle, constant }) => !constant && library.releasers(handle).clear.length > 0);
  if (targets.length === 0) return undefined;
  const configured = targets.find(({ handle }) => library.overrides.class(handle.c).create === fn.name);
  const named = configured ? undefined : namedTarget(fn, library);
  const target = configured ?? named?.target;
  if (!target || !targets.includes(target)) return undefined;
  const real = fn.callee?.handles.find(({ handle }) => handle === target.handle) ?? target;
  const ending = bestFor(real, library.releasers(target.handle).clear, library);
  const clear = ending?.fn.bound && callOf(ending, target);
  if (!clear) return undefined;
  return { param: target.at, clear, evidence: [named ? nameSays(named.word) : BY_CONFIG, ending.because] };
}

/** The struct that its name says it sets up. */
function namedTarget(fn: Fn, library: Library): { target: HandleInput; word: string } | undefined {
  const { verb, head } = fn.action;
  const inits = head.find(lex.INIT);
  const word = inits ?? (lex.STARTS.has(verb) ? verb : head.find(lex.SETUP));
  // These set a struct up over memory that stays the caller's, or set up many.
  if (!word || fn.c.type.variadic || head.has(lex.SPECIAL_SETUP) || verb === "get" || verb === "set") return undefined;
  // `commit_create(Buffer *out)` makes a commit, and fills a buffer.
  const subject = head.list.slice(fn.prefixLength, Math.max(0, head.list.indexOf(verb)));
  if (!inits && lex.CREATE.has(verb) && subject.some((each) => each.length > 1)) return undefined;
  // In `timer_init(loop, timer)` the loop is only used.
  const score = ({ handle }: HandleInput) => fn.words.list.slice(1).filter((each) => handle.aliases.cover(each)).length;
  const beats = (b: HandleInput, a: HandleInput) =>
    (score(b) - score(a) || likeliness(b, a, subject) - likeliness(a, b, subject)) > 0;
  const target = fn.handles.filter(({ constant }) => !constant).reduce((a, b) => (beats(b, a) ? b : a));
  if (fn.outputs.some(({ handle }) => handle && handle !== target.handle)) return undefined;
  // Where there is an `init`, `open` and `start` work on what it has set up.
  return !inits && library.releasers(target.handle).initialised ? undefined : { target, word };
}

/** Between two structs that the function's name fits equally. `subject` is the words before its verb. */
function likeliness(site: HandleInput, rival: HandleInput, subject: string[]): number {
  const { words, handle, param, fn } = site;
  // `engine_sound_init(engine, sound)`
  if (handle !== rival.handle) return Number(handle.words.last === subject.at(-1));
  if (param.direction) return param.direction === "in" ? -3 : 3;
  if (words.has(lex.OUTPUT)) return 2;
  if (words.has(lex.ANOTHER_OF_ITS_KIND)) return -2;
  // In `sound_init(sound_group *group, sound *sound)` the two are one type under two names.
  const isSpelledOtherwise = wordsOf(spellingOf(site)).list.some((word) => word.length > 1 && !fn.words.cover(word));
  // It is named for its type, as `node` or `n` is, where the other is named for its part.
  const isNamed = !words.isEmpty && (words.last === subject.at(-1) || handle.words.last.startsWith(words.last));
  return Number(isNamed) - Number(isSpelledOtherwise);
}
