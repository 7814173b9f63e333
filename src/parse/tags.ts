// What structs, unions and enums have in common.
import type { CEnum, CRecord, Declaration } from "../c/model.js";
import { SyntaxRefusal } from "../c/refusal.js";
import { placeOf, type Token } from "../preprocess/model.js";
import { type ReadAttribute, readAttributes } from "./attributes.js";
import type { Cursor } from "./cursor.js";
import type { Scope } from "./scope.js";

export interface TagHead {
  keyword: Token;
  tag: Token | undefined;
  attributes: ReadAttribute[];
}

export function readTagHead(cursor: Cursor): TagHead {
  const keyword = cursor.next();
  const attributes: ReadAttribute[] = [];
  readAttributes(cursor, attributes);
  return { keyword, tag: cursor.atName() ? cursor.next() : undefined, attributes };
}

/** Reads the attributes behind a closing brace. GNU ones there belong to the type, others to the declaration. */
export function readTagTail(cursor: Cursor, { attributes }: TagHead): void {
  if (cursor.keyword()?.word === "__attribute__") readAttributes(cursor, attributes);
}

export function locate({ keyword, tag }: TagHead, scope: Scope): Pick<Declaration, "place" | "own"> {
  return { place: placeOf(tag ?? keyword), own: scope.isOwn(tag ?? keyword) };
}

/** The record or enum that the head names; `extra` makes the rest of a new one. */
export function declareTag<T extends CRecord | CEnum>(
  head: TagHead,
  scope: Scope,
  extra: Omit<T, keyof Declaration | "tag" | "typedefNames">,
): T {
  const tag = head.tag?.text;
  const name = tag === undefined ? "" : `${head.keyword.text} ${tag}`;
  const known = tag === undefined ? undefined : scope.tags.get(tag);
  if (known && known.name !== name) throw new SyntaxRefusal(`it is not valid C: ${name} was declared as ${known.name}`);
  if (known) return known as T;
  const made = { name, ...locate(head, scope), tag, typedefNames: [] as string[], ...extra } as T;
  if (tag !== undefined) scope.tags.set(tag, made);
  scope.tagged.push(made);
  if (head.keyword.text === "enum") scope.incompleteEnums.add(made as CEnum);
  return made;
}
