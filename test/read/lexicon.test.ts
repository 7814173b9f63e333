import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { cuesOf, finderOf, hasCues } from "../../src/read/lexicon/cues.js";
import * as lex from "../../src/read/lexicon/index.js";
import { Phrase } from "../../src/read/lexicon/phrase.js";
import { Term } from "../../src/read/lexicon/term.js";
import { wordsOf } from "../../src/read/names/words.js";
import { ROOT } from "../support/project.js";

const terms = Object.entries(lex).filter(([, entry]) => entry instanceof Term);
const phrases = Object.entries(lex).filter(([, entry]) => entry instanceof Phrase);

describe("a term is found in its example, and not in just any name", () => {
  test.each(terms)("%s", (_name, term) => {
    const isIn = (name) => wordsOf(name).has(term) || term.pattern.test(name);
    expect([isIn(term.example), isIn("zzz_qqq")]).toEqual([true, false]);
  });
});

describe("each wording of a phrase is found in its example, through its cues", () => {
  test.each(phrases)("%s", (_name, { wordings, cased }) => {
    for (const wording of wordings) {
      const [, example] = wording;
      const alone = new Phrase([wording], cased);
      const text = cased ? example : example.toLowerCase();
      expect([alone.find(text) !== undefined, hasCues(text, cuesOf(wording[0]).map(finderOf))], example).toEqual([
        true,
        true,
      ]);
      expect(alone.find("the weather today.")).toBeUndefined();
    }
  });
});

test("no two terms are the same", () => {
  const sources = terms.map(
    ([, term]) => `${term.pattern.source.slice(0, 2)} ${term.words.toSorted()} ${term.pattern.source.at(-1)}`,
  );
  expect(terms.filter((_, at) => sources.indexOf(sources[at]) < at).map(([name]) => name)).toEqual([]);
});

test("every entry is used", () => {
  const files = readdirSync(join(ROOT, "src"), { recursive: true, encoding: "utf8" }).filter((name) =>
    name.endsWith(".ts"),
  );
  const source = files.map((name) => readFileSync(join(ROOT, "src", name), "utf8")).join("\n");
  const used = new Set(source.match(/(?<=lex\.|verbs\.|\$\{|, )[A-Z][A-Z\d_]+/g));
  expect([...terms, ...phrases].map(([name]) => name).filter((name) => !used.has(name))).toEqual([]);
});

describe("cues", () => {
  test.each([
    ["must (?:be )?freed?", [["must "], ["free"]]],
    ["(free|release)d by", [["d by"], ["free", "release"]]],
    [String.raw`(?!not )own\w+ \(`, [["own"], ["("], [" "]]],
    ["a copy|[xy]", []],
  ])("of %s", (source, cues) => {
    expect(cuesOf(source)).toEqual(cues);
  });

  test("never keep a pattern from a text that it matches", () => {
    const { pattern } = fc.letrec((tie) => ({
      atom: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom("a", "b", "ab", "ba a", " ", ".", "[ab]", "[^a|)]", String.raw`\w`, String.raw`\(`),
        fc.tuple(fc.constantFrom("(", "(?:"), tie("pattern")).map(([open, inner]) => `${open}${inner})`),
      ),
      piece: fc.oneof(
        fc.tuple(tie("atom"), fc.constantFrom("", "", "?", "*", "+", "{0,2}?", "{2}")).map((parts) => parts.join("")),
        fc.constantFrom("^", "$", String.raw`\b`, "(?!ab)", "(?=b)", "(?<!a)", "(?<=a|b )"),
      ),
      pattern: fc
        .array(fc.array(tie("piece"), { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 2 })
        .map((branches) => branches.map((pieces) => pieces.join("")).join("|")),
    }));
    const text = fc.string({ unit: fc.constantFrom("a", "b", " ", "("), maxLength: 6 });
    let cued = 0;
    fc.assert(
      fc.property(pattern, text, (source, sample) => {
        if (!new RegExp(source).test(sample)) return;
        const lists = cuesOf(source);
        cued += Number(lists.length > 0);
        expect(hasCues(sample, lists.map(finderOf))).toBe(true);
      }),
      { seed: 12, numRuns: 4000 },
    );
    expect(cued).toBeGreaterThan(100);
  });
});
