// Hidden lengths whose names say that they measure something other than the pointer before them.

import { isBytePointer } from "../../../read/data-types.js";
import * as lex from "../../../read/lexicon/index.js";
import { mayCount, subjectOf } from "../../../read/signature/counts.js";
import type { Draft, DraftParam } from "../context.js";
import { guessAboutParam } from "../guess.js";
import type { Bound, Role } from "../model.js";
import { doubtLength } from "./doubted-lengths.js";
import { AS_NUMBER, type Doubt, type Handover } from "./handover.js";
import { isUserData } from "./user-data.js";

/** The text, bytes or `T **` that `count` is hidden for, where nothing but its place says that it belongs to that. */
function strangerBefore(count: DraftParam, draft: Draft): DraftParam | undefined {
  const { role, words, index } = count;
  if (role?.kind !== "length" || role.cell || role.of.length > 1 || role.of[0] !== index - 1) return undefined;
  const data = draft.params[index - 1] as DraftParam;
  if (!words.has(lex.SIZE) || data.words.isEmpty || data.override.length !== undefined) return undefined;
  if (!isOpen(data) || mayMeasure(count, data) || isNamedAlike(count, data) || isUserData(data, draft))
    return undefined;
  const isDocumented = count.reading.comment.words.includes(data.c.name ?? "");
  return isDocumented || doubtLength(count, draft) ? undefined : data;
}

function isOpen({ role, type, words }: DraftParam): boolean {
  if (role?.kind === "handles") return !words.has(lex.MAY_BE_MANY);
  return (role?.kind === "string" || (role?.kind === "buffer" && isBytePointer(type))) && role.retention !== "given";
}

/** A length that is named for the type of a `T **` is that of one `T`. */
function mayMeasure(count: DraftParam, data: DraftParam): boolean {
  return mayCount(count, data.role?.kind === "handles" ? { ...data, type: { kind: "void" } } : data);
}

/** Either name fits any contents, or one is short for the other, as in `password, pwlen`. */
function isNamedAlike(count: DraftParam, data: DraftParam): boolean {
  const subject = subjectOf(count);
  if (count.words.has(lex.INITIAL_AND_LENGTH) || subject.has(lex.ANY_CONTENT) || subject.has(lex.ANY_TEXT)) return true;
  if (data.words.has(lex.PATH)) {
    if (subject.has(lex.PATH) || subject.has(lex.SOME_NAME)) return true;
  } else if (data.words.has(lex.ANY_CONTENT) || data.words.has(lex.ANY_TEXT)) return true;
  const [own, others] = [subject, data.words].map(({ list }) => [list.join(""), ...list]) as [string[], string[]];
  return own.some((a) =>
    others.some((b) => isShortFor(a, b) || isShortFor(b, a) || a.slice(0, 3) === b.slice(0, 3) || b.endsWith(a)),
  );
}

function isShortFor(short: string, long: string): boolean {
  let matched = 0;
  for (const letter of long) if (letter === short[matched]) matched++;
  return short[0] === long[0] && matched === short.length;
}

/** A path ends at its NUL, and a `T **` with a singular name is the address of one object. */
function isSeldomCounted({ role, words }: DraftParam): boolean {
  return role?.kind === "handles" || words.has(lex.PATH);
}

function uncounted({ role }: DraftParam): Role {
  return role?.kind === "string" ? { ...role, sized: false } : (role as Role);
}

const lengthOf = (count: DraftParam, data: DraftParam): string => `\`${count.name}\` is the length of \`${data.name}\``;

export function doubtUnrelated(count: DraftParam, draft: Draft): Doubt[] | undefined {
  const data = strangerBefore(count, draft);
  if (!data || !isSeldomCounted(data)) return undefined;
  const assumed = lengthOf(count, data);
  return [
    { param: count, role: AS_NUMBER, certain: false, assumed },
    { param: data, role: uncounted(data), certain: false, assumed },
  ];
}

/** Those that stay hidden, for a longer form to take. */
export function unrelatedLengths(draft: Draft): Handover {
  const handover: Handover = new Map();
  for (const count of draft.params) {
    const data = strangerBefore(count, draft);
    if (data) handover.set(data.index, uncounted(data)).set(count.index, AS_NUMBER);
  }
  return handover;
}

export function withoutUnrelated(bounds: Bound[], hiding: Draft): Bound[] {
  return bounds.filter(({ of, counts }) => !counts.includes(of + 1) || !isUnrelatedAt(of + 1, hiding));
}

function isUnrelatedAt(index: number, hiding: Draft): boolean {
  return strangerBefore(hiding.params[index] as DraftParam, hiding) !== undefined;
}

export function noteUnrelated(main: Draft, hiding: Draft): void {
  for (const count of hiding.params) {
    const data = strangerBefore(count, hiding);
    if (!data) continue;
    const counted = { length: count.c.name ?? count.index };
    if (main.params[count.index]?.role?.kind === "length") {
      guessAboutParam(main, data, lengthOf(count, data), ["if so", counted], ["if not", { length: false }]);
      continue;
    }
    const assumes = `\`${count.name}\` is not the length of \`${data.name}\``;
    guessAboutParam(main, data, assumes, ["if so", { length: false }], ["if it is", counted]);
  }
}
