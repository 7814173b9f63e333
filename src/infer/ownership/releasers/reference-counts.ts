// `ref` and `unref`, in their various spellings.
import * as lex from "../../../read/lexicon/index.js";
import type { Handle, Site } from "../../../read/model.js";
import { asEnding } from "../../../read/signature/ending.js";
import type { Counting } from "./model.js";

export function readCounting(type: Handle): Counting {
  const unary = type.inputs.filter(({ fn }) => fn.params.length === 1);
  // By all that the name says once the module and the type are left out.
  const byAction = new Map<string, Site>();
  for (const site of unary) {
    const { words, prefixLength, action } = site.fn;
    const prefix = words.list.slice(0, prefixLength);
    const isAction = (word: string) =>
      !prefix.includes(word) && !lex.FILLER.has(word) && (lex.REF.has(word) || !type.aliases.cover(word));
    byAction.set(action.words.list.filter(isAction).join(""), site);
  }
  const named = (word: lex.KnownWord) => byAction.get(word);
  const returning = (word: lex.KnownWord) => (named(word)?.fn.result?.handle === type ? named(word) : undefined);
  const documented = (phrase: lex.Phrase) =>
    unary.find(({ fn }) => fn.comment.opening.says(phrase) && !fn.words.has(lex.LOCK));

  const ref =
    lex.ADDS_REFERENCE.words.map((word) => byAction.get(word)).find(Boolean) ??
    returning("acquire") ??
    (named("put") && returning("get")) ??
    documented(lex.COUNTS_UP);
  const hasBetter = lex.BETTER_THAN_RELEASE.words.some((word) => byAction.has(word)) && !named("retain");
  const unref =
    ref &&
    (named("put") ??
      named("deref") ??
      (hasBetter ? undefined : named("release")) ??
      named("drop") ??
      documented(lex.COUNTS_DOWN) ??
      untypedUnref(ref));
  const isAcquired = named("acquire") && !returning("acquire");
  return {
    ref: ref?.fn,
    unref: unref && asEnding(unref, `${unref.fn.name} undoes ${ref.fn.name}`, lex.RANK.counted),
    floating: named("refsink") !== undefined,
    lockable: !unref && Boolean(named("lock") || isAcquired || isClaimed(named("release"), type)),
  };
}

/** Beside `t_ref(T *)`, `t_unref(void *)` is declared so that it can be passed as a callback. */
function untypedUnref({ fn, handle }: Site): Site | undefined {
  const unref = fn.words.endsWith("ref") ? fn.twin("ref", "unref") : undefined;
  const subject = unref?.params.length === 1 ? unref.inputs[0] : undefined;
  return subject?.untyped ? { ...subject, handle, kind: "handle", untyped: false } : undefined;
}

/** `pin_release(pin)` beside `pin_request(pin)` gives up a claim, where nothing is named for making a pin. */
function isClaimed(release: Site | undefined, type: Handle): boolean {
  const claims = (verb: lex.Verb) => release?.fn.twin("release", verb)?.handles.some(({ handle }) => handle === type);
  return (
    lex.CLAIM.words.some(claims) && !type.outputs.some(({ fn }) => fn.words.has(lex.CREATE) || fn.words.has(lex.OPEN))
  );
}
