// What a function's comments call the parameters that its declaration does not name.

import type { CFunction } from "../../c/model.js";
import { memoizeObject } from "../../memoize.js";
import * as lex from "../lexicon/index.js";
import { type Passage, passagesOf } from "./passages.js";
import { sentencesOf, textOf } from "./prose.js";

type Names = (string | undefined)[];

const OF_ARGUMENT = /argument|parameter/;
const JUST_A_NAME = /^\W*([A-Za-z_]\w*)\W*$/;

export function namesInComment(fn: CFunction): Names {
  const { params } = fn.type;
  const beside = params.map(({ doc }) => JUST_A_NAME.exec(doc ?? "")?.[1]);
  const passages = fn.doc || fn.groupDoc || fn.call ? passagesOf(fn) : [];
  if (passages.length === 0) return beside;
  // A list is only taken for theirs if it agrees with the names that they have.
  const fits = (names: string[]): boolean =>
    names.length === params.length && params.every(({ name }, at) => !name || name === names[at]);
  const [listed = []] = [passages.flatMap(({ names }) => names), ...callsIn(passages, fn.name)].filter(fits);
  const described = byOrdinal(passages);
  return beside.map((name, at) => name ?? listed[at] ?? described[at]);
}

/** The arguments of each "name(db, mode)" in the text. Single capitals are only placeholders. */
function callsIn(passages: Passage[], name: string): string[][] {
  const [call, empty] = [`${name}(`, `${name}()`];
  return passages
    .filter(({ lines }) => lines.some((line) => line.includes(call) && !line.includes(empty)))
    .flatMap((passage) => textOf(passage).split(`${name}(`).slice(1))
    .map((rest) => /^[\w, ]+(?=\))/.exec(rest)?.[0].split(",") ?? [])
    .map((args) => args.map((arg) => arg.trim().split(" ").at(-1) as string))
    .filter((args) => args.every((arg) => /^[A-Za-z_]\w*$/.test(arg) && /[a-z]/.test(arg)));
}

const byOrdinal = memoizeObject((passages: Passage[]): Names => {
  const names: Names = [];
  const speaking = passages.filter(
    ({ kind, lines }) => kind === "text" && lines.some((line) => OF_ARGUMENT.test(line)),
  );
  for (const sentence of speaking.map(textOf).flatMap(sentencesOf)) {
    if (!OF_ARGUMENT.test(sentence)) continue;
    const [, ordinal, name] =
      lex.ARGUMENT_NAMED.find(sentence) ?? lex.ARGUMENT_DESCRIBED.find(sentence.toLowerCase()) ?? [];
    const at = (lex.ORDINAL.words as string[]).indexOf(ordinal as string);
    if (at >= 0 && name !== "pointer") names[at] ??= name?.replace(/^number of (\w+?)s?$/, "$1 count");
  }
  return names;
});
