import { fits, widthOf, wrap } from "../c/arithmetic.js";
import type { BasicTypes } from "../c/basic-types.js";
import type { CEnum, CType, IntegerType } from "../c/model.js";
import { integerValue, type Operand, refusedName } from "../c/operand.js";
import { attempt, Refusal } from "../c/refusal.js";
import { followsGcc } from "../c/target.js";
import { integerOf } from "../c/types.js";
import { placeOf } from "../preprocess/model.js";
import { deprecation, has, type ReadAttribute, readAttributes } from "./attributes.js";
import type { Cursor } from "./cursor.js";
import { docOfItem } from "./docs.js";
import { evaluate } from "./expression/index.js";
import { inMode } from "./sized-types.js";
import { readSpecifiers } from "./specifiers.js";
import { declareTag, locate, readTagHead, readTagTail } from "./tags.js";
import { startsType } from "./type-name.js";

/** Reads `enum …`. Where an enumerator is refused the enum has no known size, but the others keep their values. */
export function readEnum(cursor: Cursor): CType {
  const { scope } = cursor;
  const { types } = scope;
  if (
    cursor.peek(1) === "struct" ||
    (cursor.peek(1) === "class" && cursor.atName(2) && /^[{:]$/.test(cursor.peek(3)))
  ) {
    throw new Refusal("it is a C++ scoped enum");
  }
  const head = readTagHead(cursor);
  const written = readFixedType(cursor);
  if (!head.tag && cursor.peek() !== "{") throw cursor.unexpected();
  const declared = declareTag<CEnum>(head, scope, { underlying: types.int, enumerators: [] });
  const fixed = written ?? (types.target.environment === "msvc" ? types.int : undefined);
  if (fixed && scope.incompleteEnums.delete(declared)) declared.underlying = fixed;
  if (cursor.peek() !== "{") return { kind: "enum", enum: declared };

  const body = cursor.group("{");
  readTagTail(cursor, head);
  if (declared.enumerators.length > 0) throw new Refusal(`${declared.name} is defined twice`);
  Object.assign(declared, locate(head, scope), deprecation(head.attributes));
  const fault = readEnumerators(body, declared, fixed);
  const underlying = fixed ?? fault ?? attempt(() => underlyingType(declared, head.attributes, types));
  if (underlying instanceof Refusal) scope.withdraw(declared, underlying);
  else {
    declared.underlying = underlying;
    scope.incompleteEnums.delete(declared);
  }
  scope.definitions.push(declared);
  const type: CType = { kind: "enum", enum: declared };
  for (const { name, value } of declared.enumerators) {
    if (!written && fits(value, types.int)) continue;
    scope.values.set(name, underlying instanceof Refusal ? refusedName(name, underlying) : { type, integer: value });
  }
  return type;
}

function readFixedType(cursor: Cursor): IntegerType | undefined {
  // In a record, `enum tag : 3` is a bit-field.
  if (cursor.peek() !== ":" || !(startsType(cursor, 1) || cursor.peek(2) === "{")) return undefined;
  cursor.next();
  const { type } = readSpecifiers(cursor);
  cursor.scope.requireComplete(type);
  const integer = widthOf(type)?.bits === 1 ? cursor.scope.types.sized(1, false) : integerOf(type);
  if (!integer) throw new Refusal("the underlying type of an enum is no integer of up to 64 bits");
  return integer;
}

function readEnumerators(body: Cursor, declared: CEnum, fixed: IntegerType | undefined): Refusal | undefined {
  const { scope } = body;
  const { int, ptrdiff, size } = scope.types;
  let fault: Refusal | undefined;
  let previous: Operand = { type: int, integer: -1n };
  while (!body.done) {
    const item = body.until(",");
    body.at++;
    const range = { start: item.at, end: item.end };
    const token = item.atName() ? item.next() : undefined;
    const attributes: ReadAttribute[] = [];
    const outcome = attempt(() => {
      if (!token) throw item.unexpected();
      scope.claim(token.text, "an enumerator");
      readAttributes(item, attributes);
      if (item.eat("=")) {
        const operand = evaluate(item);
        return { type: operand.type, integer: integerValue(operand) };
      }
      item.expectEnd();
      const integer = integerValue(previous) + 1n;
      return { type: [previous.type, ptrdiff].find((type) => fits(integer, type)) ?? size, integer };
    });
    if (outcome instanceof Refusal) {
      fault ??= outcome;
      previous = refusedName(token?.text ?? "an enumerator", outcome);
      if (token) scope.refuse(token.text, outcome, token);
    } else if (token) {
      const value = fixed ? wrap(outcome.integer, { bits: fixed.size * 8, signed: fixed.signed }) : outcome.integer;
      previous = { type: fixed ?? (fits(value, int) ? int : outcome.type), integer: value };
      const doc = docOfItem(item, range);
      const { own } = declared;
      declared.enumerators.push({
        name: token.text,
        place: placeOf(token),
        own,
        value,
        doc,
        ...deprecation(attributes),
      });
    }
    if (token) scope.values.set(token.text, previous);
  }
  return fault;
}

function underlyingType({ enumerators }: CEnum, attributes: ReadAttribute[], types: BasicTypes): IntegerType {
  const signed = enumerators.some(({ value }) => value < 0n);
  const sizes = has(attributes, "packed") ? ([1, 2, 4, 8] as const) : ([4, 8] as const);
  const type = sizes
    .map((size) => types.sized(size, signed))
    .find((candidate) => enumerators.every(({ value }) => fits(value, candidate)));
  if (!type) throw new Refusal("its values do not fit in one 64-bit integer");
  // gcc ignores the attribute on an enum.
  if (has(attributes, "aligned") && !followsGcc(types.target))
    throw new Refusal("an enum with its own alignment is not supported");
  const mode = attributes.find(({ name }) => name === "mode")?.args[0]?.peek();
  const moded = mode ? integerOf(inMode(type, mode, types)) : type;
  if (!moded) throw new Refusal(`an enum in mode ${mode} is not supported`);
  return moded;
}
