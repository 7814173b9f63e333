// Compiling a long pattern costs more than running it on a whole header, and most headers need few of them. So each is
// tried only on text that has its cues, which are worked out here and so cannot switch a pattern off.

import { flatMapped } from "../../flat-mapped.js";
import { memoizeText } from "../../memoize.js";

/** Plain texts, of which every match of a pattern holds at least one. */
export type Cues = string[];

const TOKEN = /\\.|\[(?:\\.|[^\]])*\]|\((?:\?(?:[:=!]|<[=!]))?|(?:[?*+]|\{[\d,]+\})\??|[\w ',:;-]+(?![?*+{])|./g;
const PLAIN = /^(?:[\w ',:;-]+|\\\W)$/;
const REPEAT = /^[?*+{]/;
const MAY_BE_ABSENT = /^(?:[?*]|\{0)/;

/** Every list of cues that a pattern has, the most telling first. */
export function cuesOf(source: string): Cues[] {
  return alternatives((source.match(TOKEN) ?? []).reverse());
}

/** Finds any one of some cues. One or two are looked for in turn, which spares compiling a pattern. */
export type CueFinder = Pick<RegExp, "test">;

const patternOf = memoizeText((source) => new RegExp(source));

export function finderOf(cues: Cues): CueFinder {
  const [first = "", second = ""] = cues;
  if (cues.length === 1) return { test: (text) => text.includes(first) };
  if (cues.length === 2) return { test: (text) => text.includes(first) || text.includes(second) };
  return patternOf([...new Set(cues)].map((cue) => cue.replace(/[^\w ]/g, "\\$&")).join("|"));
}

export function hasCues(text: string, finders: CueFinder[]): boolean {
  // This runs for every sentence and wording, mostly before it is optimised, so it makes no iterator.
  for (let index = 0; index < finders.length; index++) if (!(finders[index] as CueFinder).test(text)) return false;
  return true;
}

/** Takes tokens from the end of the list, up to the bracket that closes them. */
function alternatives(tokens: string[]): Cues[] {
  const branches = [sequence(tokens)];
  while (tokens.pop() === "|") branches.push(sequence(tokens));
  if (branches.length === 1) return branches[0] as Cues[];
  return branches.every((lists) => lists.length > 0) ? [flatMapped(branches, (lists) => lists[0] as Cues)] : [];
}

function sequence(tokens: string[]): Cues[] {
  const lists: Cues[] = [];
  while (tokens.length > 0 && tokens.at(-1) !== "|" && tokens.at(-1) !== ")") {
    const token = tokens.pop() as string;
    const inner = token[0] === "(" ? alternatives(tokens) : PLAIN.test(token) ? [[token.replace("\\", "")]] : [];
    const repeat = REPEAT.test(tokens.at(-1) ?? "") ? (tokens.pop() as string) : "";
    if (!token.endsWith("!") && !MAY_BE_ABSENT.test(repeat)) lists.push(...inner);
  }
  return lists.sort((a, b) => commonness(a) - commonness(b));
}

/** How likely prose is to have one by chance. */
function commonness(cues: Cues): number {
  return cues.reduce((sum, cue) => sum + 4 ** -cue.trim().length, 0);
}
