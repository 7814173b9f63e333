// Where the comments agree about a library's writable strings, or objects of one type, the rest are taken to be alike.

import { isCharPointer } from "../../../c/types.js";
import { flatMapped } from "../../../flat-mapped.js";
import { memoize, memoizeObject } from "../../../memoize.js";
import * as lex from "../../../read/lexicon/index.js";
import type { Handle, HandleSite, Site } from "../../../read/model.js";
import { isErrorOut } from "../../../read/signature/site.js";
import { type Finding, owned, type Rule } from "../finding.js";
import type { Library } from "../releasers/model.js";
import { commented, shortLived } from "./commented.js";
import { isInPlace } from "./in-place.js";
import { hasSetter, namesExisting } from "./naming.js";
import { mayPointInto } from "./text.js";
import { isPartOfText, isView } from "./writable-text.js";

// Two comments make a habit, unless they are lost among many like functions that have none.
const FEWEST = 2;
const LEAST_SHARE = 0.1;

export const habitualText: Rule = (site, library) => {
  const { fn, param } = site;
  if (!isString(site) || isView(fn) || isPartOfText(fn) || hasSetter(fn) || mayPointInto(site)) return undefined;
  // The key of an entry is stored in it. A library that documents so much would have said so under this heading too.
  if (!param && (fn.words.has(lex.KEY) || !library.constCorrect(fn) || !fn.comment.result.isEmpty)) return undefined;
  const habit = habitsOf(library).ofText(styleOf(site));
  return habit && { ...habit, allocated: true };
};

export const habitualHandle: Rule<HandleSite> = (site, library) => {
  if (!library.shape(site.handle).lentAsConst || isInPlace(site)) return undefined;
  if (site.fn.action.words.list.some((word) => lex.SEARCH.has(word) && (word as lex.Verb) !== "find")) return undefined;
  const habit = habitsOf(library).ofType(site.handle);
  return habit && owned(habit.because);
};

function isString({ constant, type }: Site): boolean {
  return !constant && isCharPointer(type);
}

/** Returned or written, by a function with or without a handle. */
function styleOf({ fn, param }: Site): string {
  return `${!param} ${fn.handles.length > 0}`;
}

const textOutputs = memoizeObject(({ api }: Library) =>
  flatMapped(api.functions, (fn) => (fn.callee ? [] : fn.outputs)).filter(isString),
);

const habitsOf = memoizeObject((library: Library) => ({
  ofText: memoize((style: string) => {
    const isAlike = (site: Site) => styleOf(site) === style && !isErrorOut(site) && !site.fn.action.making;
    return habitOf(textOutputs(library).filter(isAlike), library);
  }),
  ofType: memoize(({ outputs }: Handle) =>
    habitOf(
      outputs.filter(({ fn, constant }) => !constant && namesExisting(fn)),
      library,
    ),
  ),
}));

function habitOf(sites: Site[], library: Library): Finding | undefined {
  const given: Finding[] = [];
  for (const site of sites) {
    const { ownership, release } = commented(site, library) ?? shortLived(site, library) ?? {};
    if (ownership && ownership !== "owned") return undefined;
    if (ownership)
      given.push(owned(`it is not const, like what ${site.fn.name} is documented to give its caller`, { release }));
  }
  if (given.length < Math.max(FEWEST, sites.length * LEAST_SHARE)) return undefined;
  const releasers = new Set(given.flatMap(({ release }) => (release ? nameOf(release) : [])));
  return releasers.size === 1 ? given.find(({ release }) => release) : owned((given[0] as Finding).because);
}

function nameOf(release: NonNullable<Finding["release"]>): string {
  return release === "free" ? release : "missing" in release ? release.missing : release.fn.name;
}
