// Text and arrays in a struct whose end is another pointer.

import type { CField } from "../../c/model.js";
import { isCharPointer, pointee } from "../../c/types.js";
import { arrayOf } from "../../read/data-types.js";
import { type HandleType, handleName } from "../../read/handle-type.js";
import * as lex from "../../read/lexicon/index.js";
import type { Named } from "../../read/model.js";
import type { Context } from "./context.js";
import type { TextSpan } from "./model/values.js";
import type { Guess } from "./model.js";

export interface Struct {
  type: HandleType;
  all: CField[];
  spelled: Named[];
}

/** Among fields or a closure's parameters. An `end` goes with the first text that it may bound. */
export function spanAround(text: Named, all: Named[]): { start: Named; end: Named } | undefined {
  if (!isCharPointer(text.type)) return undefined;
  for (const end of all) {
    if (!isCharPointer(end.type) || !end.words.has(lex.TEXT_END)) continue;
    const stem = end.words.list.slice(0, -1).join();
    const isStart = ({ type, words, index }: Named): boolean =>
      index < end.index &&
      isCharPointer(type) &&
      (words.has(lex.SPAN_START) ? words.list.slice(0, -1).join() === stem : stem !== "" && words.list.join() === stem);
    const start = text === end ? all.find(isStart) : isStart(text) ? text : undefined;
    if (start) return { start, end };
  }
  return undefined;
}

export function spanOfField(
  field: Named,
  { all, spelled, type }: Struct,
  context: Context,
): TextSpan<string> | undefined {
  const found = spanAround(field, spelled);
  const [start, end] = [found?.start, found?.end].map((each) => each && all[each.index]);
  if (!start || !end || all.some((other) => other !== end && other.offset === end.offset)) return undefined;
  if (context.overrides.class(type).fields?.[start.name]?.length !== undefined) return undefined;
  return { start: start.name, end: end.name, isEnd: found?.end === field };
}

export function guessAtSpan({ start, end }: TextSpan<string>, { type }: Struct): Guess {
  const config = { classes: { [handleName(type)]: { fields: { [start]: { length: false as const } } } } };
  return {
    assumes: `\`${start}\` ends at \`${end}\`, unless a NUL comes first`,
    settings: [{ when: "if not", config }],
  };
}

/** Each `end` of numbers or bytes, behind the pointers that it may bound. */
export function runsOf({ all, spelled, type }: Struct, context: Context): CField[][] {
  const fieldOf = ({ index }: Named): CField => all[index] as CField;
  const isOpen = (each: Named): boolean =>
    arrayOf(each.type) !== undefined &&
    pointee(each.type) !== undefined &&
    !isCharPointer(each.type) &&
    all.every((other) => other === fieldOf(each) || other.offset !== fieldOf(each).offset);
  const taken = new Set<Named>();
  return spelled.flatMap((end) => {
    if (!pointee(end.type) || !end.words.has(lex.SPAN_END) || !isOpen(end)) return [];
    const stem = end.words.list.slice(0, -1).join();
    const isStart = ({ words }: Named): boolean =>
      (words.has(lex.SPAN_START) && words.list.slice(0, -1).join() === stem) ||
      (stem === "" ? words.has(lex.START_OF_RUN) : words.list.join() === stem);
    const starts = spelled.filter(
      (each) =>
        each !== end && !taken.has(each) && isStart(each) && isOpen(each) && arrayOf(each.type) === arrayOf(end.type),
    );
    const run = [...starts, end];
    const isConfigured = run.some(
      (each) => context.overrides.class(type).fields?.[fieldOf(each).name]?.length !== undefined,
    );
    if (starts.length === 0 || isConfigured) return [];
    for (const each of run) taken.add(each);
    return [run.map(fieldOf)];
  });
}
