/** A name behind "a" or "an". A first word with no vowel, such as `xml`, is spelt out. */
export function withArticle(name: string): string {
  const [word = ""] = /^(?:[A-Z]+(?![a-z])|[A-Za-z][a-z]*)/.exec(name) ?? [];
  const startsWithVowel = /^(?:[aio]|e(?!u)|u(?:n(?!i)|[pm])|[fhlmnrsx][^aeiouy]*$)/i.test(word);
  return `${startsWithVowel ? "an" : "a"} ${name}`;
}
