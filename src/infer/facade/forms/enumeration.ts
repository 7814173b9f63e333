// `list(h, &count, items)`: with NULL it gives the count, and otherwise the count is the room.

import { pointee, pointsToConst } from "../../../c/types.js";
import { cellOf, isBytePointer } from "../../../read/data-types.js";
import * as lex from "../../../read/lexicon/index.js";
import { mayCount, namesContent, subjectOf } from "../../../read/signature/counts.js";
import { dereferenced, isLengthOf } from "../../../read/signature/lengths.js";
import { acceptsNull, classOf, type Draft, type DraftParam } from "../context.js";
import type { FacadeClass, Role } from "../model.js";
import { roomFor } from "./doubted-outs.js";
import { asNumbers, type Handover, isOutNumber } from "./handover.js";

export interface Enumeration {
  items: DraftParam;
  /** The form in which the caller gives the room. */
  room: Handover;
  /** The class of the items, where they are handles. */
  handles: FacadeClass | undefined;
  /** It may as well be one struct beside some other count. */
  mayBeOne: boolean;
  /** What says that C takes NULL for the items. */
  evidence: "said" | "idiom" | "none" | "refused";
}

export function findEnumeration(draft: Draft): Enumeration | undefined {
  for (const count of draft.params) {
    const cell =
      count.role?.kind === "length" || isOutNumber(count) ? cellOf(pointee(count.type) ?? count.type) : undefined;
    if (!cell || !pointee(count.type) || count.override.direction) continue;
    for (const items of [draft.params[count.index + 1], draft.params[count.index - 1]]) {
      const role = items && isListOf(count, items) ? roomRole(items, count, draft) : undefined;
      if (!items || !role || roomFor(items, draft)) continue;
      const length: Role = { kind: "length", of: [items.index], unit: "elements", cell };
      const room: Handover = new Map([[items.index, role]]).set(
        count.index,
        count.role?.kind === "length" ? count.role : length,
      );
      const handles = classOf(pointee(items.type) ?? items.type, draft.context);
      return {
        items,
        room,
        handles,
        mayBeOne: isVagueStruct(items) && !isNamedAlike(count, items),
        evidence: evidenceOf(count, items, draft),
      };
    }
  }
  return undefined;
}

function isListOf(count: DraftParam, items: DraftParam): boolean {
  if (count.role?.kind === "length") return count.role.of.length === 1 && count.role.of[0] === items.index;
  const { override, type } = items;
  const number = dereferenced(count);
  if (!pointee(type) || pointsToConst(type) || override.direction || override.as || override.length === false)
    return false;
  if (number.words.isEmpty || number.words.has(lex.SIZE) || !isLengthOf(number, items)) return false;
  return mayCount(number, items) && (isMany(items) || isNamedAlike(count, items) || isVagueStruct(items));
}

function isMany({ words }: DraftParam): boolean {
  return words.has(lex.PLURAL_OF_POINTERS) || words.has(lex.LIST) || words.has(lex.BUFFER_OR_DESTINATION);
}

function isVagueStruct(items: DraftParam): boolean {
  return items.role?.kind === "outStruct" && items.words.has(lex.OUTPUT) && !isMany(items);
}

function isNamedAlike(count: DraftParam, items: DraftParam): boolean {
  return namesContent(subjectOf(dereferenced(count)), items);
}

function roomRole(items: DraftParam, count: DraftParam, draft: Draft): Role | undefined {
  const { role, type } = items;
  const nullable = acceptsNull(items, draft);
  if (role?.kind === "outStruct" || role?.kind === "handle") {
    return role.class.valueLike ? { kind: "structs", class: role.class, nullable, writable: true } : undefined;
  }
  if (role?.kind === "buffer") return role.retention === "call" ? role : undefined;
  if (isOutNumber(items)) {
    // `written_bytes` and `max_items` are counts themselves.
    const isCount = items.words.has(lex.PLURAL_OF_ONE) || items.words.has(lex.STARTS_AS_LIMIT);
    return items.words.has(lex.MANY) && !isCount && isNamedAlike(count, items)
      ? asNumbers(items, draft, false)
      : undefined;
  }
  const isHandles = role?.kind === "plain" && classOf(pointee(type) ?? type, draft.context) !== undefined;
  return isHandles ? { kind: "buffer", array: "BigUint64Array", nullable, retention: "call" } : undefined;
}

function evidenceOf(count: DraftParam, items: DraftParam, draft: Draft): Enumeration["evidence"] {
  const allowed = draft.ownership.nullable[items.index];
  if (allowed === false) return "refused";
  const isAsked = draft.words.has(lex.ENUMERATES);
  // A call that does more than answer must not be made twice.
  if (draft.words.has(lex.DRAINS) || (!isAsked && draft.reading.action.verb !== "")) return "refused";
  if (!isAsked && isBytePointer(items.type)) return "refused";
  if (allowed || draft.reading.comment.around(items.c).says(lex.NULL_ALLOWED)) return "said";
  if (isBytePointer(items.type)) return "refused";
  return isAsked && count.index < items.index && isNamedAlike(count, items) ? "idiom" : "none";
}
