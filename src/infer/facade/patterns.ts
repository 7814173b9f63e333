// Patterns over phrases: the lower-case words of a name, joined by spaces.

/** Matches a phrase that has one of these words. `_` stands for a space inside an entry. */
export function anyWord(list: string): RegExp {
  return new RegExp(`\\b(${alternatives(list)})\\b`);
}

/** Matches a phrase that ends in one of these words. */
export function lastWord(list: string): RegExp {
  return new RegExp(`\\b(${alternatives(list)})$`);
}

/** Matches a phrase that is one of these words and no more. */
export function onlyWord(list: string): RegExp {
  return new RegExp(`^(${alternatives(list)})$`);
}

function alternatives(list: string): string {
  return list.trim().replace(/\s+/g, "|").replaceAll("_", " ");
}

export const OUT_NAME = anyWord("out output result ret dest dst");

const COLLECTION = lastWord(`array ary arr list vec vector matrix mat argv envp buf buffer data table values results
  samples pixels rgba? histogram hist b?box rect quad digest kernel series`);

export function namesCollection(phrase: string): boolean {
  return COLLECTION.test(phrase);
}

/** `status`, `pos` and `class` end in an s too. */
export function namesMany(phrase: string): boolean {
  return /[^sou]s$/.test(phrase) || COLLECTION.test(phrase);
}
