// A library's prefix may look like a verb, or have one in it: `FreeShape_Load`, `getmail_list_create`, `halloc_free`.
import { isVerb, nameWords } from "./names.js";

const FEWEST = 8;

/** The words of each name, of which such a prefix is one that means nothing. */
export function readNames(names: string[]): Map<string, string[]> {
  const read = new Map(names.map((name) => [name, nameWords(name)]));
  const byVerb = new Map<string, string[][]>();
  for (const [name, words] of read) {
    if (words.length < 3) continue;
    const endsInVerb = isVerb(words[1] as string) && name.startsWith(`${words[0]}${words[1]}_`);
    if (!isVerb(words[0] as string) && !endsInVerb) continue;
    const start = `${words[0]} ${words[1]}`;
    if (!byVerb.get(start)?.push(words)) byVerb.set(start, [words]);
  }
  const prefixes = new Set([...byVerb].filter(([, alike]) => isPrefix(alike, read.size)).map(([start]) => start));
  if (prefixes.size === 0) return read;
  for (const [name, words] of read) {
    if (prefixes.has(`${words[0]} ${words[1]}`)) read.set(name, [`${words[0]}${words[1]}`, ...words.slice(2)]);
  }
  return read;
}

/** Many names start alike, and go on with verbs of their own. */
function isPrefix(alike: string[][], total: number): boolean {
  if (alike.length < Math.max(FEWEST, total / 4)) return false;
  const verbs = alike.flatMap((words) => words.slice(2).find(isVerb) ?? []);
  return verbs.length * 3 >= alike.length && new Set(verbs).size >= 3;
}
