import { widthOf } from "../c/arithmetic.js";
import type { CRecord, CType, RecordLayout } from "../c/model.js";
import { integerValue } from "../c/operand.js";
import { layOut, type Member } from "../c/record-layout.js";
import { attempt, Refusal } from "../c/refusal.js";
import { followsGcc } from "../c/target.js";
import { resolve } from "../c/types.js";
import { withArticle } from "../text/article.js";
import { alignments, deprecation, has, type ReadAttribute, readAttributes, strictestAlignment } from "./attributes.js";
import type { Cursor } from "./cursor.js";
import { readDeclarator } from "./declarator.js";
import { docOfItem } from "./docs.js";
import { readConditional } from "./expression/index.js";
import { ASSERT_WORDS } from "./keywords.js";
import { readSpecifiers, type Specifiers } from "./specifiers.js";
import { declareTag, locate, readTagHead, readTagTail, type TagHead } from "./tags.js";
import { checkContainment, checkDepth } from "./type-depth.js";

/** Reads `struct …` or `union …`. A definition that is refused leaves the record opaque. */
export function readRecord(cursor: Cursor, before: ReadAttribute[]): CType {
  const { scope } = cursor;
  const head = readTagHead(cursor);
  if (cursor.peek() === ":" && cursor.atName(1) && cursor.rest().some(({ text }) => text === "{")) {
    throw new Refusal("it is a C++ class with a base");
  }
  if (!head.tag && cursor.peek() !== "{") throw cursor.unexpected();
  const keyword = head.keyword.text as CRecord["keyword"];
  const record = declareTag<CRecord>(head, scope, { keyword, layout: undefined });
  if (cursor.peek() === "{") {
    const body = cursor.group("{");
    readTagTail(cursor, head);
    head.attributes = head.attributes.concat(before.filter(({ keyword }) => keyword === "__declspec"));
    const layout = attempt(() => layoutOf(body, head));
    // C23 allows the same definition twice. Nothing may be laid out again once others depend on it.
    if (record.layout) {
      if (layout instanceof Refusal || outline(layout) !== outline(record.layout)) {
        throw new Refusal(`${record.name} is defined twice, in different ways`);
      }
    } else {
      Object.assign(record, locate(head, scope), deprecation(head.attributes));
      if (layout instanceof Refusal) scope.withdraw(record, layout);
      else record.layout = layout;
      scope.definitions.push(record);
    }
  }
  return { kind: "record", record };
}

const outline = ({ size, align, fields }: RecordLayout) =>
  [size, align, ...fields.map(({ name, offset, bits }) => `${name}@${bits?.offset ?? offset}`)].join();

function layoutOf(body: Cursor, { keyword, attributes }: TagHead): RecordLayout {
  const { stream, types } = body.scope;
  const { target } = types;
  // gcc goes by the pragmas in force at the closing brace, the others by those at the opening one.
  const gcc = followsGcc(target);
  const pragmas = stream.pragmas.at(body.tokens !== stream.tokens ? Infinity : gcc ? body.end : body.at - 1);
  const members = readMembers(body);
  const order = attributes.find(({ name }) => name === "scalar_storage_order")?.args[0]?.peek();
  if (order ? order.includes("big") : pragmas.bigEndian) throw new Refusal("its members are stored big-endian");
  const union = keyword.text === "union";
  members.forEach((member, i) => {
    const type = resolve(member.type);
    const flexible = type.kind === "array" && type.length === undefined && (union || i === members.length - 1);
    body.scope.requireComplete(flexible ? type.of : type);
    member.packed ||= has(attributes, "packed");
  });
  const microsoft = target.os === "win32" || pragmas.microsoftBitFields || has(attributes, "ms_struct");
  const rules = {
    union,
    pack: pragmas.pack,
    align: gcc ? alignments(attributes).at(-1) : strictestAlignment(attributes),
    microsoftBitFields: Boolean(microsoft) && !(gcc && has(attributes, "gcc_struct")),
  };
  const layout = layOut(members, rules, target);
  checkContainment(layout, members);
  if (!Number.isSafeInteger(layout.size * 8)) throw new Refusal("it is too large");
  const names = new Set(layout.fields.map(({ name }) => name));
  if (names.size < layout.fields.length) throw new Refusal("two of its members have the same name");
  return layout;
}

/** Reads on after a fault, since later members may define types that others use. */
function readMembers(body: Cursor): Member[] {
  const members: Member[] = [];
  let fault: Refusal | undefined;
  for (const declaration of body.split(";")) {
    if (declaration.done || ASSERT_WORDS.has(declaration.peek())) continue;
    const outcome = attempt(() => readMemberDeclaration(declaration, members));
    if (outcome instanceof Refusal) fault ??= outcome;
  }
  if (fault) throw fault;
  return members;
}

function readMemberDeclaration(cursor: Cursor, members: Member[]): void {
  const { scope } = cursor;
  const start = cursor.at;
  const specifiers = readSpecifiers(cursor);
  if (specifiers.storage.length > 0)
    throw new Refusal(`it is a C++ class with ${withArticle(specifiers.storage[0] as string)} member`);
  if (specifiers.implicit && cursor.at === start) throw cursor.unexpected();
  if (cursor.done) {
    const { type, attributes } = specifiers;
    const resolved = resolve(type);
    // Only Microsoft's dialect embeds a record that has a name. An undeclared word may be a macro that adds members.
    const embedded = resolved.kind === "record" && (scope.types.target.os === "win32" || resolved.record.undeclared);
    if (embedded || (type.kind === "record" && type.record.name === "")) {
      // gcc ignores attributes that have no declarator to apply to.
      const applied = attributes.filter(({ keyword }) => keyword || !followsGcc(scope.types.target));
      members.push({ name: undefined, type, packed: has(applied, "packed"), align: strictestAlignment(applied) });
    }
    return;
  }
  do {
    const member = readMember(cursor, specifiers);
    member.doc = docOfItem(cursor, { start, end: cursor.at }) ?? docOfItem(cursor, { start, end: cursor.end });
    members.push(member);
  } while (cursor.eat(","));
  cursor.expectEnd();
}

function readMember(cursor: Cursor, specifiers: Specifiers): Member {
  const { name, type, attributes } = readDeclarator(cursor, specifiers, "named");
  if (resolve(type).kind === "function") throw new Refusal("it is a C++ class with a member function");
  checkDepth(type);
  let width: number | undefined;
  if (cursor.eat(":")) {
    width = Number(integerValue(readConditional(cursor)));
    readAttributes(cursor, attributes);
    cursor.scope.requireComplete(type);
    const most = widthOf(type)?.bits ?? -1;
    if (width < (name ? 1 : 0) || width > most)
      throw new Refusal(`a bit-field of ${width} bits does not suit its type`);
  } else if (!name) throw cursor.unexpected();
  return { name: name?.text, type, width, align: strictestAlignment(attributes), packed: has(attributes, "packed") };
}
