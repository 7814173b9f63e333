// The fields in which a struct must tell C its version or its size before C will use it.

import type { CField, CRecord } from "../../c/model.js";
import { commentOn } from "../../read/comments/comment.js";
import { isInteger } from "../../read/data-types.js";
import { fieldsOfType, handleName } from "../../read/handle-type.js";
import * as lex from "../../read/lexicon/index.js";
import { withoutTypeSuffix } from "../../read/names/class-words.js";
import { words, wordsOf } from "../../read/names/words.js";
import type { Library } from "./library.js";
import type { Preset } from "./model.js";

export function presetsOf(record: CRecord, { constants }: Library): Preset[] {
  return fieldsOfType(record).flatMap((field): Preset[] => {
    if (!isInteger(field.type)) return [];
    const [said] = commentOn(field).captures(lex.MUST_BE_SET_TO);
    if (said && constants.get(said)) return [{ field, value: said, isDemanded: true }];
    const size = record.layout?.size as number;
    if (commentOn(field).says(lex.MUST_BE_ITS_SIZE)) return [{ field, value: size, isDemanded: true }];
    if (wordsOf(field.name).has(lex.OWN_SIZE)) return [{ field, value: size, isDemanded: false }];
    const version = versionConstant(record, field);
    return version && constants.get(version) ? [{ field, value: version, isDemanded: false }] : [];
  });
}

function versionConstant(record: CRecord, { name }: CField): string | undefined {
  if (!wordsOf(name).has(lex.VERSION)) return undefined;
  return [...withoutTypeSuffix(words(handleName(record))), name].join("_").toUpperCase();
}
