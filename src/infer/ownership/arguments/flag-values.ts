// Flags that hand an object over by other means than being set: by one of their bits, by one value, or by being 0.
import { resolve } from "../../../c/types.js";
import { flatMapped } from "../../../flat-mapped.js";
import { memoizeObject } from "../../../memoize.js";
import * as lex from "../../../read/lexicon/index.js";
import type { Api, Fn, HandleInput, Param } from "../../../read/model.js";
import { ungluedWords } from "../../../read/names/glued.js";
import { Words } from "../../../read/names/words.js";
import type { FlagValue } from "../model.js";
import type { Library } from "../releasers/model.js";

interface Constant {
  name: string;
  value: bigint;
}

interface Reading {
  target: HandleInput;
  value?: FlagValue;
  because: string;
}

export function constantsOf({ model }: Api): Constant[] {
  const defines = flatMapped(model.constants, ({ name, value }) =>
    value.kind === "integer" ? { name, value: value.value } : [],
  );
  return [...defines, ...model.enums.flatMap(({ enumerators }) => enumerators)];
}

/** Those whose name ends in what they do to an object, as `OPEN_AUTOCLOSE` and `LOAD_CLOSE_SOURCE` do. */
const handingConstants = memoizeObject((api: Api) =>
  flatMapped(constantsOf(api), (constant) => {
    const words = new Words(ungluedWords(constant.name).slice(1));
    const hands = (words.has(lex.FLAG_TAKES) || words.has(lex.FLAG_ENDS)) && !words.has(lex.FLAG_SPARES);
    return hands ? { ...constant, words } : [];
  }),
);

/** `candidates` are the objects that the function could take over. */
export function readFlagValue(flag: Param, candidates: HandleInput[], library: Library): Reading | undefined {
  const { words, comment, c, index } = flag;
  const nearest = candidates.findLast(({ at }) => at < index) ?? candidates[0];
  if (!nearest) return undefined;
  if (words.has(lex.FLAG_LENDS) || comment.says(lex.TAKES_UNLESS_SET))
    return { target: nearest, value: { equals: 0n }, because: `it is taken over unless ${c.name} is set` };
  // `closeio` beside the one object, which is closed.
  const verb = library.releasers(nearest.handle).release[0]?.verb;
  const isGlued = words.list.length === 1 && verb && words.first.indexOf(verb) === 0 && !words.has(lex.NO_FLAG_ENDING);
  if (isGlued && nearest.at === index - 1)
    return { target: nearest, because: `it is taken over only when ${c.name} is set` };
  return byConstant(flag, candidates, nearest);
}

function byConstant(flag: Param, candidates: HandleInput[], nearest: HandleInput): Reading | undefined {
  const type = resolve(flag.type);
  if (type.kind !== "enum" && !flag.words.has(lex.FLAG_SET)) return undefined;
  const members = type.kind === "enum" ? type.enum.enumerators : undefined;
  for (const { name, value, words } of handingConstants(flag.fn.api)) {
    const isOfIt = members ? members.some((each) => each.name === name) : isMeantFor(name, words, flag.fn, flag);
    if (!isOfIt) continue;
    const at = indexOfHanding(words);
    const topic = words.list.slice(at + 1).filter((word) => !isOfAnyFlag(word));
    const isCalled = ({ words, handle }: HandleInput) =>
      topic.every((word) => words.cover(word) || handle.aliases.cover(word));
    // `DELETE_ON_CLOSE` and `MODE_RELEASE` are about something else.
    const isPlain = topic.length === 0 && words.has(lex.HANDS_OVER_PLAINLY);
    const target = topic.length > 0 ? candidates.findLast(isCalled) : isPlain ? nearest : undefined;
    const isBit = value > 0n && (value & (value - 1n)) === 0n && !members?.some((each) => each.value === 3n);
    if (!target || (!isBit && !members)) continue;
    const because = `it is taken over only when ${flag.c.name} ${isBit ? "has" : "is"} ${name}`;
    return { target, value: isBit ? { bit: value } : { equals: value }, because };
  }
  return undefined;
}

/** The comment names the constant, or that is named for what the function does. */
function isMeantFor(name: string, words: Words, fn: Fn, flag: Param): boolean {
  if (flag.comment.mentions(name) || fn.comment.whole.mentions(name)) return true;
  const family = words.list.slice(0, indexOfHanding(words)).filter((word) => !isOfAnyFlag(word));
  return family.some((word) => lex.VERB.has(word)) && fn.words.hasAll(new Words(family));
}

function indexOfHanding({ list }: Words): number {
  return list.findIndex((word) => isHanding(new Words([word])));
}

function isHanding(word: Words): boolean {
  return word.has(lex.FLAG_TAKES) || word.has(lex.FLAG_ENDS);
}

export function isOfAnyFlag(word: string): boolean {
  const alone = new Words([word]);
  return isHanding(alone) || alone.has(lex.OF_ANY_FLAG);
}
