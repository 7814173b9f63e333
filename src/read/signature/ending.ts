// Reads a function as one that ends the life of an argument: which argument, and how sure its name is.

import * as lex from "../lexicon/index.js";
import type { Ending, Fn, Input, Site } from "../model.js";
import { ungluedWords } from "../names/glued.js";
import { Words, wordsOf } from "../names/words.js";
import { mirroredOutput } from "./mirror.js";
import { isErrorOut } from "./site.js";

const NONE = wordsOf("");

export function readEnding(fn: Fn): Ending | undefined {
  const { words, inputs, handles } = fn;
  if (!words.has(lex.ENDING)) return documentedEnding(fn);
  if (inputs.length === 0) return undefined;
  const name = words.list as lex.Verb[];
  const typeWords = handles.flatMap(({ handle }) => handle.aliases.list);
  let at = mirroredVerbAt(fn);
  if (at < 0) {
    for (const [index, word] of name.entries()) {
      if (typeWords.includes(word) && name.indexOf(word) === index) continue;
      const overrules = !lex.FREE.has(words.last) || (handles.length > 0 && (word === "get" || word === "set"));
      if (at < 0 && lex.NOT_AN_ENDING.has(word) && overrules) return undefined;
      if (lex.rankOf(word) > lex.rankOf(name[at])) at = index;
    }
  }
  const named = name[at];
  if (!named) return documentedEnding(fn);
  // `Image *image_close(Image *, int size)` works out another one.
  if (named === "close" && fn.params.length > 1 && handles[0] && fn.result?.handle === handles[0].handle)
    return undefined;

  const verb = named === "unref" && refersToContents(fn) ? "clear" : named;
  const before = name.slice(fn.prefixLength, at);
  const after = name.slice(at + 1);
  const chosen = chooseSubject(inputs, before, after);
  const subject = chosen && (addressed(chosen) ?? chosen);
  if (!subject || (isNumberCell(subject) && (subject.ofBytes || !mirroredOutput(subject)))) return undefined;
  const unexplained = (word: string) => !lex.FILLER.has(word) && !subject.handle?.aliases.cover(word);
  // `free_and_destroy` says one thing twice.
  const isTwice = words.list[at + 1] === "and" && lex.rankOf(after[1]) >= lex.RANK.destroy;
  const family = new Words(before.filter((word) => unexplained(word) && !(subject.handle && typeWords.includes(word))));
  const object = new Words(after.slice(isTwice ? 2 : 0).filter(unexplained));
  return {
    fn,
    subject,
    byAddress: subject !== chosen,
    verb,
    group: lex.groupOf(verb),
    rank: lex.rankOf(verb),
    family,
    object,
    topic: family.and(object),
    because: `${fn.name} is named for "${named}"`,
  };
}

/** Any function read as a releaser of one of its arguments, because something other than its name says so. */
export function asEnding(given: Site, because: string, rank: number, inner = addressed(given)): Ending {
  const [subject, byAddress] = [inner ?? given, inner !== undefined];
  return {
    fn: given.fn,
    subject,
    byAddress,
    verb: "",
    group: undefined,
    rank,
    family: NONE,
    object: NONE,
    topic: NONE,
    because,
  };
}

/** Whether its comment opens by saying that it frees something. */
export function saysItFrees(fn: Fn): boolean {
  return fn.comment.opening.says(lex.OPENS_WITH_FREEING);
}

/** Whether a word in a comment is the name of a function that frees something. */
export function isNameOfReleaser(word: string): boolean {
  const isName = /_|[a-z][A-Z]/.test(word) && /[a-z]/.test(word);
  return isName && ungluedWords(word).some((each) => lex.rankOf(each) >= lex.RANK.destroy);
}

export function isDeprecated({ c, comment }: Fn): boolean {
  return c.deprecated !== undefined || comment.whole.says(lex.DEPRECATED);
}

/** `_x_free` beside `x_destroy` is what that is built on. */
export function isInternal({ name }: Fn): boolean {
  return /^_[a-z]/i.test(name);
}

function documentedEnding(fn: Fn): Ending | undefined {
  const [subject] = fn.handles;
  if (!subject || fn.params.length !== 1 || fn.outputs.length > 0) return undefined;
  if (!saysItFrees(fn) || fn.words.has(lex.UNLOCK)) return undefined;
  // `item_clean_cache`, which "destroys the cache of an item", ends only a part.
  const { opening } = fn.comment;
  const isOwn = (word: string) => subject.handle.aliases.cover(word.toLowerCase());
  const others = fn.words.list.slice(fn.prefixLength).filter((word) => !isOwn(word));
  const whole = opening.words.indexOf("of");
  if (others.length > 1 && whole > 0 && !opening.words.slice(1, whole).some(isOwn)) return undefined;
  return asEnding(subject, `the comment on ${fn.name} says ${opening.quoted}`, lex.RANK.documented);
}

/** Of several verbs in a name, the one that is the opposite of a maker's; -1 where there is none. */
function mirroredVerbAt(fn: Fn): number {
  const name = fn.words.list as lex.Verb[];
  if (name.filter((word) => lex.ENDING.has(word) || lex.NOT_AN_ENDING.has(word)).length < 2) return -1;
  const makesIt = (maker: Fn | undefined) =>
    maker?.outputs.some(({ handle }) => handle && handle === fn.handles[0]?.handle);
  return name.findIndex(
    (word) => lex.ENDING.has(word) && lex.CONSTRUCTS.words.some((verb) => makesIt(fn.twin(word, verb))),
  );
}

/** Beside `ref(to, from)`, what is counted is what the object holds, and `unref` empties it. */
function refersToContents(unref: Fn): boolean {
  const [to, from] = (unref.words.endsWith("unref") && unref.twin("unref", "ref")?.handles) || [];
  return from !== undefined && to?.handle === from.handle;
}

/** Where a length or an identifier is written. */
function isNumberCell({ kind, words }: Site): boolean {
  return kind === "text" && words.has(lex.NUMBER_CELL);
}

function addressed({ fn, param }: Site): Site | undefined {
  const inner = param?.received;
  if (!param || !inner?.handle) return undefined;
  const { linked, listed, words } = inner.handle;
  // `list_free(Item **items)` frees an array, and is not given the address of one item.
  const isOfMany = fn.words.and(param.words).has(lex.OF_MANY) && !linked && !words.has(lex.HOLDS_MANY);
  const isListed = listed && !fn.words.has(lex.UNREF) && !wordsOf(param.c.name).has(lex.MARKED_POINTER);
  return isOfMany || isListed ? undefined : inner;
}

/** Of several pointers, the one that the name speaks of, or else the last: a context comes first. */
function chooseSubject(inputs: Input[], before: string[], after: string[]): Input | undefined {
  if (inputs.length === 1) return inputs[0];
  const isContext = (site: Site) => site.words.has(lex.CONTEXT_OF_RELEASE);
  const handleOf = (site: Site) => (addressed(site) ?? site).handle;
  const candidates = inputs.filter((site, position) => {
    if (position === 0) return true;
    const inner = site.param?.received;
    if ((inner && isErrorOut(inner)) || (isContext(site) && !isContext(inputs[0] as Site))) return false;
    const handle = handleOf(site);
    if (handle) return !handle.aliases.has(lex.ALLOCATOR_TYPE);
    return !isNumberCell(site) && (!site.constant || site.untyped || site.words.isEmpty);
  });
  const named = (words: string[]) => (site: Site) =>
    words.some((word) => (handleOf(site)?.aliases ?? site.words).cover(word));
  return (
    candidates.find(addressed) ??
    candidates.findLast(named(after)) ??
    candidates.slice(1).find(named(before)) ??
    candidates.at(-1)
  );
}
