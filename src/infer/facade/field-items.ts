// A `void *` whose count is of items, which may or may not be bytes. It reads as bytes, and is set from them.

import type { CField } from "../../c/model.js";
import { isInteger, isVoidPointer } from "../../read/data-types.js";
import * as lex from "../../read/lexicon/index.js";
import type { Named } from "../../read/model.js";
import { lengthSetting } from "./field-extents.js";
import type { Struct } from "./field-lengths.js";
import type { Field, FieldLength } from "./model.js";

export function untypedItems(
  named: Named,
  { name: count }: FieldLength,
  struct: Struct,
): Pick<Field, "items" | "guesses"> {
  const { all, spelled } = struct;
  const field = all[named.index] as CField;
  const [size, rival] = spelled.filter(({ type, words }) => isInteger(type) && words.has(lex.JUST_ITEM_SIZE));
  const isAlone = spelled.every(
    (other) => other === named || !isVoidPointer(other.type) || other.words.has(lex.USER_DATA),
  );
  if (size && !rival && isAlone) return { items: { count, size: (all[size.index] as CField).name } };
  const settings = [
    { when: "if so", config: lengthSetting(field, struct, count) },
    { when: "if not, for a raw pointer", config: lengthSetting(field, struct, false) },
  ];
  return {
    items: { count },
    guesses: [{ assumes: `each of the \`${count}\` items of \`${field.name}\` is one byte`, settings }],
  };
}
