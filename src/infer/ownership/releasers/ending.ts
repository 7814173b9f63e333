// Reads a function as one that ends the life of an argument: which argument, and how sure its name is.
import type { CFunction } from "../../../c/model.js";
import { handleName, handleTypeOf, isLinked } from "../../handle-type.js";
import { words } from "../../words.js";
import type { Api } from "../api.js";
import { summaryOf } from "../comments/passages.js";
import { isWordOf } from "../names.js";
import { isErrorOut, receivedBy } from "../out-parameters.js";
import { isUntyped, paramName, type Site } from "../site.js";
import { ENDING, FILLER, FREE, wordSet } from "../vocabulary.js";

export interface Ending {
  /** The pointer that it ends. */
  subject: Site;
  /** It takes `T **`. */
  byAddress: boolean;
  verb: string;
  rank: number;
  /** Words before the verb that neither the library's prefix nor the types account for: `read` in `ar_read_free`. */
  family: string[];
  /** Such words after the verb: `cache` in `db_free_cache`. */
  object: string[];
  because: string;
}

const NOT_AN_ENDING = wordSet("get set is has can add register on new create alloc init at should will needs");
const MAKERS = ["new", "create", "init"];
const CONTEXT = /allocator|^(alloc|ctx|context|env|heap|arena|opaque|user_?data|file|func|loc)$/i;
const DOCUMENTED =
  /^(?:(?:clos|stop|shut|finish|flush|end|terminat|disconnect|clean)\w* (?:.{0,40} )?and )?(?:free|destroy|deallocate|dispose|release)s?\b(?! (?:the |a )?(?:lock|mutex))/i;

export function readEnding(fn: CFunction, api: Api): Ending | undefined {
  const { words: name, inputs, handles } = api.signature(fn);
  if (!name.some((word) => ENDING.has(word))) return documentedEnding(fn, api);
  if (inputs.length === 0) return undefined;
  const typeWords = handles.flatMap(({ handle }) => (handle ? api.usage(handle).words : []));
  const rankAt = (at: number) => ENDING.get(name[at] as string) ?? 0;
  let at = mirroredVerbAt(fn, api);
  if (at < 0) {
    for (const [index, word] of name.entries()) {
      const spellsType = typeWords.includes(word) && name.indexOf(word) === index;
      if (NOT_AN_ENDING.has(word) && !spellsType && at < 0 && !FREE.has(name.at(-1) as string)) return undefined;
      if (/^(get|set)$/.test(word) && !spellsType && at < 0 && handles.length > 0) return undefined;
      if (!spellsType && rankAt(index) > rankAt(at)) at = index;
    }
  }
  if (at < 0) return documentedEnding(fn, api);

  // `Image *image_close(Image *, int size)` works out another one.
  if (
    name[at] === "close" &&
    fn.type.params.length > 1 &&
    handles[0] &&
    handleTypeOf(fn.type.result) === handles[0].handle
  )
    return undefined;

  const empties = name[at] === "unref" && refersToContents(fn, api);
  const verb = empties ? "clear" : (name[at] as string);
  const before = name.slice(api.prefixLength(name), at);
  const after = name.slice(at + 1);
  const chosen = chooseSubject(inputs, before, after, api);
  const subject = chosen && (addressed(chosen, api) ?? chosen);
  if (!subject || isNumberCell(subject)) return undefined;
  const own = subject.handle ? api.usage(subject.handle).words : [];
  const unexplained = (word: string) => !FILLER.has(word) && !isWordOf(word, own);
  // `free_and_destroy` says one thing twice.
  const isTwice = after[0] === "and" && (ENDING.get(after[1] ?? "") ?? 0) >= 80;
  return {
    subject,
    byAddress: subject !== chosen,
    verb,
    rank: ENDING.get(verb) as number,
    family: before.filter((word) => unexplained(word) && !(subject.handle && typeWords.includes(word))),
    object: after.slice(isTwice ? 2 : 0).filter(unexplained),
    because: `${fn.name} is named for "${name[at]}"`,
  };
}

/** Of several verbs in a name, the one that is the opposite of a maker's; -1 where there is none. */
function mirroredVerbAt(fn: CFunction, api: Api): number {
  const { words: name, handles } = api.signature(fn);
  if (name.filter((word) => ENDING.has(word) || NOT_AN_ENDING.has(word)).length < 2) return -1;
  const makesIt = (maker: CFunction | undefined) =>
    maker && api.signature(maker).outputs.some(({ handle }) => handle && handle === handles[0]?.handle);
  return name.findIndex((word) => ENDING.has(word) && MAKERS.some((verb) => makesIt(api.twin(fn, word, verb))));
}

/** Beside `ref(to, from)`, what is counted is what the object holds, and `unref` empties it. */
function refersToContents(unref: CFunction, api: Api): boolean {
  const ref = api.byName.get(unref.name.replace(/unref$/, "ref"));
  const [to, from] = ref && ref !== unref ? api.signature(ref).handles : [];
  return from !== undefined && to?.handle === from.handle;
}

/** Any function read as a releaser of one of its arguments, because something other than its name says so. */
export function asEnding(subject: Site, because: string, rank: number, api: Api): Ending {
  const inner = addressed(subject, api);
  return { subject: inner ?? subject, byAddress: inner !== undefined, verb: "", rank, family: [], object: [], because };
}

/** Whether its comment opens by saying that it frees something. */
export function saysItFrees(fn: CFunction): boolean {
  return DOCUMENTED.test(summaryOf(fn));
}

function documentedEnding(fn: CFunction, api: Api): Ending | undefined {
  const { handles, outputs } = api.signature(fn);
  const [subject] = handles;
  if (!fn.doc || !subject?.handle || fn.type.params.length !== 1 || outputs.length > 0) return undefined;
  if (!saysItFrees(fn) || api.signature(fn).words.includes("unlock")) return undefined;
  const summary = summaryOf(fn);
  return asEnding(subject, `the comment on ${fn.name} says "${summary.slice(0, 80)}"`, 35, api);
}

/** Where a length or an identifier is written. */
function isNumberCell(site: Site): boolean {
  return site.kind === "text" && /size|len|count|slot|index|status|^id/i.test(paramName(site));
}

function addressed(site: Site, api: Api): Site | undefined {
  const inner = receivedBy(site.fn, site.at as number);
  if (!inner?.handle) return undefined;
  // `list_free(Item **items)` frees an array, and is not given the address of one item.
  const isArray = /(list|array|entries|items|vector)(?![a-z])/i;
  const isOfMany =
    isArray.test(`${site.fn.name} ${paramName(site)}`) &&
    !isLinked(inner.handle) &&
    !/list|array|entries|items|vec/i.test(handleName(inner.handle));
  const isListed =
    api.listed.has(inner.handle) && !/(un|dec)ref/i.test(site.fn.name) && !/^p|ptr$|p$/i.test(paramName(site));
  return isOfMany || isListed ? undefined : inner;
}

/** Of several pointers, the one that the name speaks of, or else the last: a context comes first. */
function chooseSubject(inputs: Site[], before: string[], after: string[], api: Api): Site | undefined {
  if (inputs.length === 1) return inputs[0];
  const isContext = (site: Site) => CONTEXT.test(paramName(site));
  const handleOf = (site: Site) => (addressed(site, api) ?? site).handle;
  const candidates = inputs.filter((site, position) => {
    if (position === 0) return true;
    const inner = receivedBy(site.fn, site.at as number);
    if ((inner && isErrorOut(inner)) || (isContext(site) && !isContext(inputs[0] as Site))) return false;
    const handle = handleOf(site);
    if (handle) return !api.usage(handle).words.some((word) => /^alloc/.test(word));
    return !isNumberCell(site) && (!site.constant || isUntyped(site) || paramName(site) === "");
  });
  const named = (nameWords: string[]) => (site: Site) => {
    const handle = handleOf(site);
    const own = handle ? api.usage(handle).words : words(paramName(site));
    return nameWords.some((word) => isWordOf(word, own));
  };
  const byAddress = candidates.find((site) => addressed(site, api));
  return byAddress ?? candidates.findLast(named(after)) ?? candidates.slice(1).find(named(before)) ?? candidates.at(-1);
}

/** The words that tell it from other releasers of the same type. */
export function topicOf({ family, object }: Ending): string[] {
  return [...family, ...object];
}
