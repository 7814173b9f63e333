// TSDoc from the header's comments, cut to fit the façade's signature.

import type { Declaration } from "../../c/model.js";
import type { Place } from "../../diagnostics.js";
import { isVisible } from "../../infer/facade/call.js";
import type { Call, FacadeClass, Guess, Handing, Member, Param, Role } from "../../infer/facade/model.js";
import { handleName } from "../../read/handle-type.js";
import type { CommentText, HeaderDocs } from "../docs/header-docs.js";
import { plainMarkdown } from "../docs/markdown.js";
import { type Reader, withShownNames } from "../docs/parameters.js";
import type { FacadeFile } from "./file.js";
import { type Part, partsOf, writtenPart } from "./signature.js";

const TRANSFER_NOTES = {
  none: undefined,
  kept: "It is kept alive after the call.",
  destroyed: "It is destroyed, with what was made from it.",
  consumed: "It is given up, and cannot be used afterwards.",
  adopted: "It is taken over, and is borrowed afterwards.",
  unknown: "It has unknown ownership after the call: it may have been taken over, so it is not released.",
};

type Text = string | undefined | false;

/** The paragraphs are ours, or were made safe when they were converted. */
export function docsOf(...paragraphs: Text[]): string[] {
  let text = "";
  for (const paragraph of paragraphs) if (paragraph) text = text ? `${text}\n\n${paragraph}` : paragraph;
  return text === "" ? [] : [text];
}

export function declarationDocs(
  { name, doc, deprecated, place }: Pick<Declaration, "name" | "doc" | "deprecated"> & { place?: Place },
  { docs }: FacadeFile,
  ...notes: Text[]
): string[] {
  const simple = doc && docs.simple(doc, name);
  if (simple !== undefined || !doc) return docsOf(simple, ...notes, deprecation(deprecated, undefined, docs));
  const comment = docs.comment(doc);
  const summary = docs.ofDeclaration(doc, name, !place);
  const rest = summary.isPartial && place && `See ${docs.place(place)}.`;
  return docsOf(summary.text, rest, ...notes, deprecation(deprecated, comment, docs));
}

/** Of a field or an enumerator, which gtk-doc and kernel-doc describe in the comment `above` the whole type. */
export function itemDocs(
  item: { name: string; doc?: string | undefined },
  above: string | undefined,
  file: FacadeFile,
  ...notes: Text[]
): string[] {
  const comment = above?.includes(`@${item.name}:`) ? file.docs.comment(above) : undefined;
  const listed = comment?.about(item.name);
  if (listed || !item.doc) return docsOf(listed, ...notes);
  return declarationDocs(item as Declaration, file, ...notes);
}

export function classDocs({ type, release, storage, idleTimeout }: FacadeClass, file: FacadeFile): string[] {
  const ending = release ?? storage?.clear;
  const name = handleName(type);
  return declarationDocs(
    { name, doc: type.doc, deprecated: type.deprecated, place: type.place },
    file,
    `The C type \`${name}\`.${ending ? ` Disposing one that you own calls \`${ending.name}\`.` : ""}`,
    idleTimeout !== undefined &&
      `One made with \`new\` closes after ${idleTimeout} ms without a call, and opens again at the next.`,
  );
}

export function memberDocs(
  { call, receiver, isBytesTwin }: Pick<Member, "call" | "receiver" | "isBytesTwin">,
  file: FacadeFile,
  isAsync = false,
  mayJump = false,
  formNote?: string,
): string[] {
  const fn = call.function;
  const written = writtenPart(call)?.filledFrom;
  if (written) return docsOf(`Copies \`${written}\` to the start of the array that \`${fn.name}\` gives.`);
  const { docs } = file;
  const parts = partsOf(call);
  const comment = docs.commentOn(fn);
  const summary = comment && docs.ofFunction(fn, comment);
  const reader: Reader = { call, receiver, parts, targetOf: docs.targetOf };

  let tags = "";
  for (let index = 0; index < call.params.length; index++) {
    const { name, role, handing } = call.params[index] as Param;
    if (index === receiver || !isVisible(role)) continue;
    const note = (handing && handingNote(handing, call)) ?? roleNote(role);
    const text = joined(described(index, comment, reader, docs), note);
    if (text) tags += `\n@param ${name} - ${text}`;
  }
  let returns = "";
  for (const { key, index } of parts) {
    const text = described(index, comment, reader, docs);
    if (text) returns += `${returns ? "; " : ""}${parts.length > 1 ? `\`${key}\`: ` : ""}${text}`;
  }
  // Right behind these two tags, TypeScript takes a brace for the start of a type.
  if (returns)
    tags += `\n@returns ${returns.replace(/^\{(?:@link (?:\S+ \| )?([^}]*)\})?/, (_, shown) => (shown ? `\`${shown}\`` : "\\{"))}`;
  if (call.failure) tags += `\n@throws A {@link ${file.useType("NativeError")}} when it fails.`;
  if (mayJump) tags += "\n@throws inside a closure, since it may leave by `longjmp`.";
  const own = (fn.doc ?? fn.call?.callee.doc) ? comment : undefined;
  const deprecated = call.deprecated ? `@deprecated ${call.deprecated}` : deprecation(fn.deprecated, own, docs);
  if (deprecated) tags += `\n${deprecated}`;

  const place = summary?.isPartial ? ` (${docs.place(fn.place)})` : "";
  const calls = `Calls \`${fn.name}\`${place}${isAsync ? " on another thread" : ""}${isBytesTwin ? ", and does not decode the bytes" : ""}.`;
  const self = receiver === undefined ? undefined : roleNote(call.params[receiver]?.role as Role);
  let notes = joined(joined(calls, formNote), self?.replace("It", "This object")) as string;
  for (const part of parts) notes = joined(notes, resultNote(part, call, parts.length > 1)) as string;
  return docsOf(
    summary && withShownNames(summary.text, reader),
    joined(notes, endNote(call, parts)),
    guessNote(call.guesses),
    tags.slice(1),
  );
}

/** What the header says of a parameter, or with no `index` of the result. */
function described(
  index: number | undefined,
  comment: CommentText | undefined,
  reader: Reader,
  docs: HeaderDocs,
): string | undefined {
  const param = index === undefined ? undefined : reader.call.function.type.params[index];
  const listed = param ? param.name && comment?.about(param.name) : comment?.returns;
  const text = param?.doc ? (comment ?? docs.comment("")).piece(param.doc) : listed;
  return text && withShownNames(text, reader);
}

export function guessNote(guesses: Guess[] = []): string | undefined {
  return guesses.length > 0
    ? `It assumes that ${guesses.map(({ assumes }) => assumes).join(", and that ")}.`
    : undefined;
}

function joined(first: string | undefined, second: string | undefined): string | undefined {
  if (!first || !second) return first || second;
  return `${first}${first.endsWith("```") ? "\n\n" : /[\w`}]$/.test(first.slice(-1)) ? ". " : " "}${second}`;
}

function deprecation(message: string | undefined, comment: CommentText | undefined, docs: HeaderDocs): Text {
  const text = message
    ? plainMarkdown(message, docs.targetOf)
    : (comment?.piece(comment.outline.deprecated) ?? message);
  return text !== undefined && `@deprecated ${text}`.trimEnd();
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
  if (role.kind !== "plain" && "kept" in role && role.kept) return "It is kept alive after the call.";
  if (role.kind === "buffer" && role.retention === "kept") return "It is not copied, and is kept alive after the call.";
  if (role.kind !== "handle") return undefined;
  if (role.holdsError) return "Pass one to read the details of a failure.";
  return TRANSFER_NOTES[role.isSpared ? "unknown" : role.transfer];
}

function resultNote({ key, index, value }: Part, call: Call, isOneOfSeveral: boolean): string | undefined {
  const subject = isOneOfSeveral ? `\`${key}\`` : "the result";
  if (value.kind === "struct" && value.releasedBy)
    return `Dispose ${subject} to call \`${value.releasedBy.name}\`; the collector does not.`;
  if (value.kind === "handle" && value.wasLent)
    return `Dispose ${subject} to call \`${value.release?.name}\`; the collector does not.`;
  if (call.isByHand && value.kind === "handle" && (value.release || index !== undefined))
    return `Dispose ${subject} while the descriptor is open; the collector does not.`;
  if (value.kind === "string" && value.echoes !== undefined)
    return "Given bytes that are no text, it returns them as a `Uint8Array`, despite its type.";
  const slot = index === undefined ? call.ownership.result : call.ownership.params[index];
  if (slot?.ownership === "unknown") return `The ownership of ${subject} is unknown, so it is not released.`;
  const isBorrowed = value.kind === "handle" && slot?.ownership === "borrowed" && (index === undefined || slot.out);
  return isBorrowed ? `It lends ${subject}, which needs no disposing.` : undefined;
}
