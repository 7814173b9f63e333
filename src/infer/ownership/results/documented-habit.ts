// Where the comments agree about a library's writable strings, or objects of one type, the rest are taken to be alike.
import { isCharPointer } from "../../../c/types.js";
import { passagesOf } from "../comments/passages.js";
import { type Finding, owned, type Rule } from "../finding.js";
import type { Library } from "../library.js";
import type { HandleType } from "../model.js";
import { isErrorOut } from "../out-parameters.js";
import type { Site } from "../site.js";
import { SEARCH } from "../vocabulary.js";
import { commented, shortLived } from "./commented.js";
import { isInPlace } from "./in-place.js";
import { hasSetter, namesExisting } from "./naming.js";
import { mayPointInto } from "./text.js";
import { isPartOfText, isView } from "./writable-text.js";

interface Habit {
  example: Site;
  release: Finding["release"];
}

// Two comments make a habit, unless they are lost among many like functions that have none.
const FEWEST = 2;
const LEAST_SHARE = 0.1;

export const habitualText: Rule = (site, library) => {
  if (
    !isString(site) ||
    isView(site, library) ||
    isPartOfText(site, library) ||
    hasSetter(site.fn, library) ||
    mayPointInto(site, library)
  )
    return undefined;
  // The key of an entry is stored in it.
  if (site.at === "result" && /_key$/.test(site.fn.name)) return undefined;
  // A library that documents so much would have said so under this heading too.
  if (site.at === "result" && (!library.shape.constCorrect(site.fn) || passagesOf(site.fn, site.at).length > 0))
    return undefined;
  const habit = library.once(habitOfText, styleOf(site, library));
  return habit && owned(because(habit), { release: habit.release, allocated: true });
};

export const habitualHandle: Rule = (site, library) => {
  const { handle } = site;
  if (!handle || !library.shape.of(handle).lentAsConst || isInPlace(site, library)) return undefined;
  if (library.action(site.fn).words.some((word) => word !== "find" && SEARCH.has(word))) return undefined;
  const habit = library.once(habitOfType, handle);
  return habit && owned(because(habit));
};

function because({ example }: Habit): string {
  return `it is not const, like what ${example.fn.name} is documented to give its caller`;
}

function isString(site: Site): boolean {
  return site.kind === "text" && !site.constant && isCharPointer(site.type);
}

/** Returned or written, by a function with or without a handle. */
function styleOf({ fn, at }: Site, { api }: Library): string {
  return `${at === "result"} ${api.signature(fn).handles.length > 0}`;
}

function habitOfText(style: string, library: Library): Habit | undefined {
  const { api, action } = library;
  const isAlike = (site: Site) =>
    isString(site) && styleOf(site, library) === style && !isErrorOut(site) && !action(site.fn).making;
  return habitOf(
    api.functions.flatMap((fn) => (fn.call ? [] : api.signature(fn).outputs.filter(isAlike))),
    library,
  );
}

function habitOfType(type: HandleType, library: Library): Habit | undefined {
  const getters = library.api.usage(type).outputs.filter((site) => !site.constant && namesExisting(site, library));
  return habitOf(getters, library);
}

function habitOf(sites: Site[], library: Library): Habit | undefined {
  const given: Habit[] = [];
  for (const example of sites) {
    const finding = commented(example, library) ?? shortLived(example, library);
    if (finding && finding.ownership !== "owned") return undefined;
    if (finding) given.push({ example, release: finding.release });
  }
  const releasers = new Set(given.flatMap(({ release }) => (release ? [nameOf(release)] : [])));
  const [first] = given;
  if (!first || given.length < Math.max(FEWEST, sites.length * LEAST_SHARE)) return undefined;
  return releasers.size === 1 ? given.find(({ release }) => release) : { ...first, release: undefined };
}

function nameOf(release: NonNullable<Finding["release"]>): string {
  return release === "free" ? release : "missing" in release ? release.missing : release.subject.fn.name;
}
