// TSDoc from the header's comments, cut to fit the façade's signature.

import type { Declaration } from "../../c/model.js";
import { isVisible } from "../../infer/facade/call.js";
import type { Call, FacadeClass, Guess, Handing, Member, Role } from "../../infer/facade/model.js";
import { docOf, type ParsedDoc, parseDoc } from "../../read/comments/markdown.js";
import { handleName } from "../../read/handle-type.js";
import { docComment } from "../text.js";
import { type Part, partsOf, writtenPart } from "./signature.js";

const MAX_OWN_LENGTH = 1500;
const MAX_SHARED_LENGTH = 500;

const TRANSFER_NOTES = {
  none: undefined,
  kept: "It is kept alive after the call.",
  destroyed: "It is destroyed, with what was made from it.",
  consumed: "It is given up, and cannot be used afterwards.",
  adopted: "It is taken over, and is borrowed afterwards.",
  unknown: "It has unknown ownership after the call: it may have been taken over, so it is not released.",
};

export function docsOf(...paragraphs: (string | undefined | false)[]): string[] {
  const text = docComment(paragraphs.filter(Boolean).join("\n\n"));
  return text === "" ? [] : [text];
}

export function declarationDocs(
  { doc, deprecated }: Pick<Declaration, "doc" | "deprecated">,
  ...notes: (string | undefined | false)[]
): string[] {
  const parsed = doc ? parseDoc(doc) : undefined;
  return docsOf(parsed && opening(parsed.summary, MAX_OWN_LENGTH), ...notes, deprecation(deprecated, parsed));
}

export function classDocs({ type, release, storage, idleTimeout }: FacadeClass): string[] {
  const ending = release ?? storage?.clear;
  return declarationDocs(
    type,
    `The C type \`${handleName(type)}\`.${ending ? ` Disposing one that you own calls \`${ending.name}\`.` : ""}`,
    idleTimeout !== undefined &&
      `One made with \`new\` closes after ${idleTimeout} ms without a call, and opens again at the next.`,
  );
}

export function memberDocs(
  { call, receiver, isBytesTwin }: Pick<Member, "call" | "receiver" | "isBytesTwin">,
  isAsync = false,
  mayJump = false,
): string[] {
  const fn = call.function;
  const written = writtenPart(call)?.filledFrom;
  if (written) return docsOf(`Copies \`${written}\` to the start of the array that \`${fn.name}\` gives.`);
  const own = fn.doc ?? fn.call?.callee.doc;
  const doc = docOf(fn);
  const about = (index: number): string | undefined => {
    const param = fn.type.params[index];
    return (param?.doc ?? doc.params.get(param?.name ?? ""))?.replace(/^(IN|OUT|IN\/OUT): /, "");
  };
  const tags: string[] = [];
  call.params.forEach(({ name, role, handing }, index) => {
    if (!isVisible(role) || index === receiver) return;
    const text = joined(about(index), (handing && handingNote(handing, call)) ?? roleNote(role));
    if (text) tags.push(`@param ${name} - ${text}`);
  });
  const parts = partsOf(call);
  const described: string[] = [];
  parts.forEach(({ key, index }) => {
    const text = index === undefined ? doc.returns : about(index);
    if (text) described.push(parts.length > 1 ? `\`${key}\`: ${text}` : text);
  });
  if (described.length > 0) tags.push(`@returns ${described.join("; ")}`);
  if (call.failure) tags.push("@throws {@link NativeError} when it fails.");
  if (mayJump) tags.push("@throws inside a closure, since it may leave by `longjmp`.");
  const deprecated = deprecation(call.deprecated ?? fn.deprecated, own ? doc : undefined);
  if (deprecated) tags.push(deprecated);
  const self = receiver === undefined ? undefined : roleNote(call.params[receiver]?.role as Role);
  const calls = `Calls \`${fn.name}\`${isAsync ? " on another thread" : ""}${isBytesTwin ? ", and does not decode the bytes" : ""}.`;
  const notes = [...resultNotes(call, parts), endNote(call, parts)].reduce(
    joined,
    joined(calls, self?.replace("It", "This object")),
  );
  return docsOf(
    opening(doc.summary, own ? MAX_OWN_LENGTH : MAX_SHARED_LENGTH),
    notes,
    guessNote(call.guesses),
    tags.join("\n"),
  );
}

export function guessNote(guesses: Guess[] = []): string | undefined {
  return guesses.length > 0
    ? `It assumes that ${guesses.map(({ assumes }) => assumes).join(", and that ")}.`
    : undefined;
}

function joined(first: string | undefined, second: string | undefined): string | undefined {
  return first && second ? `${first.replace(/\w$/, "$&.")} ${second}` : first || second;
}

function deprecation(message: string | undefined, doc: ParsedDoc | undefined): string | undefined {
  const text = message || (doc?.deprecated ?? message);
  return text === undefined ? undefined : `@deprecated ${text}`;
}

/** Some comments run to pages, which no one reads in a tooltip. This gives whole paragraphs, as many as fit. */
function opening(summary: string, maxLength: number): string {
  // Tags for a manual's generator, as in "KEYWORDS: …", of which the first is the title.
  const text = summary.replace(/^[A-Z][A-Z\d]{5,}: (.*)(\n[A-Z]{4,}:.*)*/, "$1");
  if (text.length <= maxLength) return text;
  const paragraphs = text.slice(0, maxLength).split("\n\n").slice(0, -1);
  if (paragraphs.length === 0) return text.split("\n\n", 1)[0] as string;
  while (paragraphs.length > 1 && paragraphs.at(-1)?.endsWith(":")) paragraphs.pop();
  return `${paragraphs.join("\n\n")}\n\nThe header says more.`;
}

function endNote({ failure, nothing }: Call, parts: Part[]): string | undefined {
  const codes = failure?.ends?.codes.map((code) => `\`${code}\``).join(" or ");
  if (!codes) return undefined;
  if (!nothing) return `It throws for ${codes} too, which its \`try\` twin does not.`;
  return `It gives ${parts.length > 0 ? "null" : "false"} for ${codes}.`;
}

function handingNote(handing: Handing, { params }: Call): string | undefined {
  if (handing.kind === "value")
    return handing.use === "ended"
      ? TRANSFER_NOTES.consumed
      : handing.use === "unknown"
        ? TRANSFER_NOTES.unknown
        : undefined;
  if (handing.kind === "items") {
    const transfer = handing.transfer === "consumed" && handing.heir !== undefined ? "adopted" : handing.transfer;
    return TRANSFER_NOTES[transfer].replace("It", "Each item");
  }
  const flag = `\`${params[handing.flag]?.name}\``;
  const { value } = handing;
  const state = !value ? "is set" : "bit" in value ? `has the bit ${value.bit}` : `is ${value.equals}`;
  return handing.kind === "flagged"
    ? `It is given up if ${flag} ${state}.`
    : `${flag} cannot be set for JavaScript's memory.`;
}

function roleNote(role: Role): string | undefined {
  if (role.kind === "callback" && role.kept) return "It is kept after the call.";
  if (role.kind === "memory") return "It is given up.";
  if (role.kind === "buffer" && role.retention === "kept") return "It is not copied, and is kept alive after the call.";
  if (role.kind !== "handle") return undefined;
  if (role.holdsError) return "Pass one to read the details of a failure.";
  return TRANSFER_NOTES[role.isSpared ? "unknown" : role.transfer];
}

function resultNotes(call: Call, parts: Part[]): (string | undefined)[] {
  return parts.map(({ key, index, value }) => {
    const subject = parts.length > 1 ? `\`${key}\`` : "the result";
    if (value.kind === "struct" && value.releasedBy)
      return `Dispose ${subject} to call \`${value.releasedBy.name}\`; the collector does not.`;
    if (value.kind === "handle" && value.wasLent)
      return `Dispose ${subject} to call \`${value.release?.name}\`; the collector does not.`;
    if (call.isByHand && value.kind === "handle" && (value.release || index !== undefined))
      return `Dispose ${subject} while the descriptor is open; the collector does not.`;
    const slot = index === undefined ? call.ownership.result : call.ownership.params[index];
    if (slot?.ownership === "unknown") return `The ownership of ${subject} is unknown, so it is not released.`;
    const isBorrowed = value.kind === "handle" && slot?.ownership === "borrowed" && (index === undefined || slot.out);
    return isBorrowed ? `It lends ${subject}, which needs no disposing.` : undefined;
  });
}
