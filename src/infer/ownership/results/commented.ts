// What the comments say about a result or out-parameter.

import { pointee } from "../../../c/types.js";
import type { Statement } from "../../../read/comments/statements.js";
import * as lex from "../../../read/lexicon/index.js";
import type { Site } from "../../../read/model.js";
import { isNameOfReleaser } from "../../../read/signature/ending.js";
import { isErrorOut } from "../../../read/signature/site.js";
import { borrowed, commentSays, type Finding, owned, type Rule, unknown } from "../finding.js";
import { accepts, callOf, takerOf } from "../releasers/call.js";
import { bestFor } from "../releasers/choose.js";
import type { Library } from "../releasers/model.js";
import { isInPlace } from "./in-place.js";

/** Whoever set user data may have to free it, but not each time that it is read. */
export const commented: Rule = (site, library) =>
  site.untyped && site.fn.words.has(lex.OF_USER_DATA) ? undefined : judge(site.fn.statements.direct, site, library);

/** A comment above a group of functions may not hold for each, so it counts for less. */
export const commentedInGroup: Rule = (site, library) => {
  const finding = site.constant ? undefined : judge(site.fn.statements.ofGroup, site, library);
  return finding?.ownership === "owned" && isAboutAnother(site) ? undefined : finding;
};

/** A getter that merely follows a commented function which gives something of another type. */
function isAboutAnother({ fn, handle }: Site): boolean {
  const first = fn.words.has(lex.GETS)
    ? fn.api.functions.find(({ comment }) => fn.comment.follows(comment))
    : undefined;
  return first !== undefined && first.outputs.length > 0 && first.outputs.every((each) => each.handle !== handle);
}

/** "Valid until…" is said of owned objects too, so it comes after names that say they create. */
export const shortLived: Rule = (site) => {
  const said = saidToBeShortLived(site).find((each) => !isAside(each, site));
  return said && borrowed(commentSays(said.prose));
};

export function saidToBeShortLived(site: Site): Statement[] {
  return site.fn.statements.direct.filter((each) => each.output === "short-lived" && concerns(each, site));
}

function isAside({ under, prose }: Statement, { fn, handle, param }: Site): boolean {
  if (!handle || under.kind !== "text") return false;
  const isOfPart = prose.says(lex.INTERNAL_PART) && !prose.says(lex.OF_RESULT) && prose !== fn.comment.opening;
  return isOfPart || (!param && fn.comment.result.says(lex.RESULT_IS_NEW));
}

/** A warning in a list under another parameter's heading, as of the flags that it takes. */
export function isWarnedInList({ fn }: Site): boolean {
  return fn.params.some(
    ({ type, comment }) => !pointee(type) && comment.says(lex.LIST_ITEM) && comment.says(lex.FORBIDDEN),
  );
}

/** The releaser's comment lists what it is for: "frees what x() returned". */
export const namedByReleaser: Rule = (site, library) => {
  const release = library.releaserNaming(site.fn)?.ending;
  const fits = release && site === site.fn.outputs[0] && accepts(release, site) && callOf(release, site);
  return fits ? owned(`the comment on ${release.fn.name} names it`, { release }) : undefined;
};

function judge(statements: Statement[], site: Site, library: Library): Finding | undefined {
  if (statements.length === 0) return undefined;
  let obliged: Finding | undefined;
  let diverted: Finding | undefined;
  for (const statement of statements) {
    if (!statement.duty) continue;
    const { prose, under } = statement;
    const release = releaserIn(statement, site, library);
    const isOfType =
      typeof release === "object" && "subject" in release && release.subject.handle && under.kind === "text";
    if (release === "other" || !(isOfType || concerns(statement, site))) continue;
    if (!release && isOfAnotherType(statement, site))
      diverted ??= unknown(`${commentSays(prose)}, which is about another object`);
    else if (!obliged?.release) obliged = owned(commentSays(prose), { release, allocated: prose.says(lex.SAYS_FREE) });
  }
  const warning = statements.find(
    (each) => each.output === "must-not-release" && concerns(each, site) && !isOfContents(each, site),
  );
  const forbidden = warning && borrowed(commentSays(warning.prose));
  if (!site.handle && isInPlace(site)) return forbidden;
  if (obliged && !obliged.release) {
    if (forbidden && warning.prose.says(lex.NEGATED))
      return unknown(`${forbidden.because}, but also ${obliged.because}`);
    if (!forbidden && site.constant) return undefined;
  }
  const fresh = site.constant ? undefined : statements.find((each) => each.output === "fresh" && concerns(each, site));
  return obliged ?? forbidden ?? diverted ?? (fresh && owned(commentSays(fresh.prose), { allocated: true }));
}

/** "The caller must close the device that owns this pin" names another way than to release the pin. */
function isOfAnotherType({ duty }: Statement, { fn, handle }: Site): boolean {
  if (!duty || !handle || lex.CREATE.has(fn.action.verb)) return false;
  const { object } = duty;
  return (
    !object.isEmpty &&
    fn.api.typeNouns.has(object.last) &&
    !handle.aliases.cover(object.last) &&
    !object.has(lex.ANY_OUTPUT)
  );
}

/** On a constructor, "the copy is managed by the object" speaks of what went in. */
function isOfContents({ under, prose }: Statement, { fn, handle }: Site): boolean {
  const constructs = handle !== undefined && lex.CREATE.has(fn.action.verb) && fn.handles.length === 0;
  return constructs && under.kind === "text" && !prose.says(lex.OF_WHAT_IS_MADE);
}

/** Running text is about the main output, unless it names a parameter. A warning is taken to hold for all outputs. */
function concerns({ under, prose, output }: Statement, site: Site): boolean {
  const { outputs, inputs } = site.fn;
  const nameOf = ({ param }: Site) => param?.c.name ?? "";
  const isMain = site === (outputs.find((each) => !isErrorOut(each)) ?? outputs[0]);
  if (under.kind === "result") return isMain;
  if (under.kind === "param") return under.names.includes(nameOf(site));
  const isNamed = (each: Site) => nameOf(each).length > 1 && prose.words.includes(nameOf(each));
  if (isNamed(site)) return true;
  if (isErrorOut(site)) return prose.says(lex.OF_ERROR_MESSAGE);
  const ofOutput = prose.says(lex.OF_OUTPUT);
  if (outputs.some(isNamed) && (!ofOutput || site.param)) return false;
  // "The path must not be freed" is about an argument.
  const subject = prose.words.slice(0, 4);
  const isSubject = (each: Site) => subject.includes(nameOf(each)) && (!site.handle || each.handle !== site.handle);
  if (!ofOutput && inputs.some(isSubject)) return false;
  const isWarning = output === "must-not-release" || output === "short-lived";
  return isMain || (isWarning && site.handle === outputs[0]?.handle);
}

/** The release function that a sentence names; `other` where all that it names are for something else. */
function releaserIn({ prose, duty, argument }: Statement, site: Site, library: Library): Finding["release"] | "other" {
  const { handle } = site;
  const own = handle ? library.releasers(handle).release : [];
  let found: Finding["release"] | "other";
  for (const name of prose.words) {
    const fn = library.api.named(name);
    if (!fn && own.length === 0 && isNameOfReleaser(name)) found = { missing: name };
    const isInstrument = name === duty?.instrument;
    if (!fn || fn === site.fn || !(fn.ending || isInstrument)) continue;
    const real = fn.callee?.bound && fn.c.call?.args.length === 1 ? fn.callee : fn;
    const taker = takerOf(real, site, `the comment names ${name}`);
    const fits = taker && callOf(taker, site) && (own.length === 0 || isInstrument);
    const known = own.find((each) => each.fn === real);
    // A variant that also takes the context knows more.
    const variant = known ? bestFor(site, own, library) : fits && !handle ? library.memory.general(site) : undefined;
    if (variant?.fn.name.startsWith(real.name) && variant.fn.params.length > 1) return variant;
    // Of "x_commit or x_abort", or "x_close and then x_free", the type's own releaser is the one to call.
    if (known) return known.rank < lex.RANK.cleanup || prose.words.includes(own[0]?.fn.name ?? "") ? own[0] : known;
    // "Release it with object_free" may be said of one kind of object that has a releaser of its own.
    if (!fits) found ??= handle && fn.ending?.subject.handle?.aliases.has(lex.OBJECT) ? undefined : "other";
    else if (typeof found !== "object") found = taker;
  }
  // "It takes over responsibility for free()ing" is about an argument.
  return found ?? (own.length === 0 && duty?.libc && !(handle && argument === "takes") ? "free" : undefined);
}
