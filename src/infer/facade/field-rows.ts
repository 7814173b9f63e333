// The bytes of a picture, whose struct says how many rows there are and how far apart they start.

import { isBytePointer, isInteger } from "../../read/data-types.js";
import { handleName } from "../../read/handle-type.js";
import * as lex from "../../read/lexicon/index.js";
import type { Named } from "../../read/model.js";
import type { Context } from "./context.js";
import type { Struct } from "./field-lengths.js";
import type { Field } from "./model.js";

/** A further accessor for a field that is a raw pointer, which gives a copy of all rows. */
export function rowsTwin({ field, read }: Field, { type, all, spelled }: Struct, { overrides }: Context): Field[] {
  if (read.kind !== "plain" || !isBytePointer(field.type)) return [];
  const only = (fits: (each: Named) => boolean): string | undefined => {
    const [first, second] = spelled.filter(fits);
    return first && !second ? all[first.index]?.name : undefined;
  };
  const rows = only((each) => isInteger(each.type) && each.words.has(lex.JUST_ROWS));
  const pitch = only((each) => isInteger(each.type) && each.words.has(lex.JUST_PITCH));
  const pixels = only((each) => isBytePointer(each.type) && each.words.has(lex.JUST_PIXELS));
  if (!rows || !pitch || pixels !== field.name) return [];
  if (overrides.class(type).fields?.[field.name]?.length !== undefined) return [];
  const setting = (length: string[] | false) => ({
    classes: { [handleName(type)]: { fields: { [field.name]: { length } } } },
  });
  const settings = [
    { when: "if so", config: setting([rows, pitch]) },
    { when: "if not", config: setting(false) },
  ];
  return [
    {
      name: "",
      field,
      read: {
        kind: "array",
        array: "Uint8Array",
        length: { from: "field", name: rows, times: [pitch] },
        nullable: true,
      },
      write: undefined,
      isTwin: true,
      guesses: [{ assumes: `it has \`${rows}\` times \`${pitch}\` bytes`, settings }],
    },
  ];
}
