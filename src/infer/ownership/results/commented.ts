// What the comments say about a result or out-parameter.

import { instrumentOf, namesLibcFree, objectOf } from "../comments/claims.js";
import { quote, type Statement } from "../comments/statements.js";
import { takerOf } from "../config.js";
import { borrowed, type Finding, owned, type Rule, unknown } from "../finding.js";
import type { Library } from "../library.js";
import { isWordOf, nameWords } from "../names.js";
import { isErrorOut } from "../out-parameters.js";
import { accepts, callOf } from "../releasers/call.js";
import { bestFor } from "../releasers/choose.js";
import { isUntyped, paramName, type Site } from "../site.js";
import { CREATE, ENDING } from "../vocabulary.js";
import { isInPlace } from "./in-place.js";

export const commented: Rule = (site, library) =>
  isUserData(site) ? undefined : judge(library.statements.direct(site.fn), site, library);

/** A comment above a group of functions may not hold for each, so it counts for less. */
export const commentedInGroup: Rule = (site, library) =>
  site.constant ? undefined : judge(library.statements.ofGroup(site.fn), site, library);

/** "Valid until…" is said of owned objects too, so it comes after names that say they create. */
export const shortLived: Rule = (site, library) => {
  const said = library.statements
    .direct(site.fn)
    .find((each) => each.claims.includes("short-lived") && concerns(each, site, library, true));
  return said && borrowed(quote(said));
};

/** The releaser's comment lists what it is for: "frees what x() returned". */
export const namedByReleaser: Rule = (site, library) => {
  const releaser = library.shape.releaserNaming(site.fn);
  const release = releaser && library.ending(releaser);
  if (
    !release ||
    !accepts(release, site) ||
    !callOf(release, site, library.api) ||
    site !== library.api.signature(site.fn).outputs[0]
  )
    return undefined;
  return owned(`the comment on ${releaser.name} names it`, { release });
};

/** Whoever set it may have to free it, but not each time that it is read. */
function isUserData(site: Site): boolean {
  return isUntyped(site) && /user_?(data|ptr|pointer)|opaque/i.test(site.fn.name);
}

function judge(statements: Statement[], site: Site, library: Library): Finding | undefined {
  if (statements.length === 0) return undefined;
  let obliged: Finding | undefined;
  let forbidden: Finding | undefined;
  let diverted: Finding | undefined;
  let fresh: Finding | undefined;
  for (const statement of statements) {
    const [claim] = statement.claims;
    if (claim === "must-release") {
      const release = releaserIn(statement, site, library);
      const typed = typeof release === "object" && "subject" in release && release.subject.handle;
      if (release === "other" || !(concerns(statement, site, library, false) || (typed && !statement.about))) continue;
      if (!release && isOfAnotherType(statement, site, library)) {
        diverted ??= unknown(`${quote(statement)}, which is about another object`);
        continue;
      }
      if (!obliged?.release) obliged = owned(quote(statement), { release, allocated: /free/i.test(statement.text) });
    } else if (
      claim === "must-not-release" &&
      concerns(statement, site, library, true) &&
      !isOfContents(statement, site, library)
    )
      forbidden ??= borrowed(quote(statement));
    else if (claim === "fresh" && concerns(statement, site, library, false))
      fresh ??= owned(quote(statement), { allocated: true });
  }
  if (isInPlace(site, library) && !site.handle) return forbidden;
  if (obliged && forbidden && !obliged.release) {
    return /\b(not|never|n't)\b/i.test(forbidden.because)
      ? unknown(`${forbidden.because}, but also ${obliged.because}`)
      : obliged;
  }
  if (obliged && site.constant && !obliged.release) return undefined;
  return obliged ?? forbidden ?? diverted ?? (site.constant ? undefined : fresh);
}

/** "The caller must close the device that owns this pin" names another way than to release the pin. */
function isOfAnotherType({ text }: Statement, { fn, handle }: Site, library: Library): boolean {
  if (!handle || CREATE.has(library.action(fn).verb)) return false;
  const object = objectOf(text);
  const own = library.api.usage(handle).words;
  return (
    library.api.typeNouns.has(object.at(-1) ?? "") &&
    !isWordOf(object.at(-1) as string, own) &&
    !object.some((word) => /^(return|result|new|object|handle|list|string|data|buffer|value)/.test(word))
  );
}

/** On a constructor, "the copy is managed by the object" speaks of what went in. */
function isOfContents({ about, text }: Statement, site: Site, library: Library): boolean {
  const creates =
    site.handle && CREATE.has(library.action(site.fn).verb) && library.api.signature(site.fn).handles.length === 0;
  return creates === true && about === undefined && !/\b(return|result|created|new)/i.test(text);
}

/** Running text is about the main output, unless it names a parameter. A warning is taken to hold for all outputs. */
function concerns({ about, words, text }: Statement, site: Site, { api }: Library, isWarning: boolean): boolean {
  const { outputs, inputs } = api.signature(site.fn);
  const isMain = site === (outputs.find((each) => !isErrorOut(each)) ?? outputs[0]);
  if (about === "return") return isMain;
  if (about !== undefined) return about === paramName(site);
  const isNamed = (each: Site) => paramName(each).length > 1 && words.includes(paramName(each));
  if (isNamed(site)) return true;
  if (isErrorOut(site)) return /\berror (message|string)/i.test(text);
  const ofOutput = /\b(return|result|output|new)/i.test(text);
  if (outputs.some(isNamed) && !(ofOutput && site.at === "result")) return false;
  // "The path must not be freed" is about an argument.
  const subject = words.slice(0, 4);
  if (
    !ofOutput &&
    inputs.some((each) => subject.includes(paramName(each)) && (!site.handle || each.handle !== site.handle))
  )
    return false;
  return isMain || (isWarning && site.handle === outputs[0]?.handle);
}

/** The release function that a sentence names; `other` where all that it names are for something else. */
function releaserIn(statement: Statement, site: Site, library: Library): Finding["release"] | "other" {
  const { api } = library;
  const namesFunction = statement.words.some((name) => api.byName.has(name));
  const instrument = namesFunction ? instrumentOf(statement.text) : undefined;
  const own = site.handle ? library.releasers(site.handle).release : [];
  let found: Finding["release"] | "other";
  for (const name of statement.words) {
    const fn = api.byName.get(name);
    if (!fn) {
      const isName = /_|[a-z][A-Z]/.test(name) && /[a-z]/.test(name);
      const frees = isName && nameWords(name).some((word) => (ENDING.get(word) ?? 0) >= 80);
      if (frees && own.length === 0) found = { missing: name };
      continue;
    }
    if (fn === site.fn || !(library.ending(fn) || name === instrument)) continue;
    const real = fn.call && api.bound.has(fn.call.callee) && fn.call.args.length === 1 ? fn.call.callee : fn;
    const taker = takerOf(real, site, library);
    const fits = taker && callOf(taker, site, api) && (taker.subject.handle || own.length === 0 || name === instrument);
    const known = own.find(({ subject }) => subject.fn === real);
    // Of "x_commit or x_abort", or "x_close and then x_free", the type's own releaser is the one to call.
    const sibling = known && bestFor(site, own, library);
    if (sibling?.subject.fn.name.startsWith(real.name) && sibling.subject.fn.type.params.length > 1) return sibling;
    if (known) return known.rank < 55 || statement.words.includes(own[0]?.subject.fn.name ?? "") ? own[0] : known;
    const general = fits && !site.handle ? library.memory.general(site) : undefined;
    if (general?.subject.fn.name.startsWith(real.name) && general.subject.fn.type.params.length > 1) return general;
    if (fits && (name === instrument || !site.handle || own.length === 0)) {
      if (typeof found !== "object") found = { ...taker, because: `the comment names ${name}` };
    } else found ??= isBaseOf(fn, site, library) ? undefined : "other";
  }
  // "It takes over responsibility for free()ing" is about an argument.
  const isOfArgument = site.handle && statement.claims.includes("takes");
  return found ?? (own.length === 0 && !isOfArgument && namesLibcFree(statement.text) ? "free" : undefined);
}

/** "Release it with object_free", said of one kind of object that has a releaser of its own. */
function isBaseOf(releaser: Site["fn"], site: Site, library: Library): boolean {
  const base = library.ending(releaser)?.subject.handle;
  return site.handle !== undefined && base !== undefined && library.api.usage(base).words.includes("object");
}
