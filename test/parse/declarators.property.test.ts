import fc from "fast-check";
import { expect } from "vitest";
import { testWith } from "../support/packages.js";
import { confirm, parsed } from "./helpers.js";

const COUNT = 300;
const PRELUDE = "typedef short word; typedef char row[3]; typedef int rule(word); struct box { int n; };";

const specifiers = fc
  .constantFrom("int", "word", "unsigned long long int", "signed char", "double", "word const", "short volatile")
  .chain((text) => fc.shuffledSubarray(text.split(" "), { minLength: text.split(" ").length }))
  .map((words) => words.join(" "));

/** Each step wraps the declarator so far, and is left out where C forbids it after the step before. */
function declarator(name: string, steps: string[]): string {
  let text = name;
  let last = "";
  for (const step of steps) {
    if (step === "group") text = text && `(${text})`;
    else if (step.startsWith("*")) [text, last] = [`${step} ${text}`, "*"];
    else if (last === "" || last === "*" || (last === "[" && step.startsWith("["))) {
      [text, last] = [`${last === "*" ? `(${text})` : text}${step}`, step.charAt(0)];
    }
  }
  return text;
}

const { steps } = fc.letrec((tie) => ({
  param: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom("row", "const row", "rule", "rule *", "struct box", "void *"),
    fc
      .tuple(specifiers, fc.constantFrom("", "@"), tie("steps"))
      .map(([type, name, each]) => `${type} ${declarator(name, each)}`),
  ),
  list: fc
    .tuple(fc.array(tie("param"), { maxLength: 3 }), fc.constantFrom("", "", ", ..."))
    .map(([params, rest]) => (params.length === 0 ? "(void)" : `(${params.join(", ")}${rest})`)),
  steps: fc.array(
    fc.oneof(
      fc.constantFrom("*", "* const", "* __attribute__((unused))", "group", "[2]", "[sizeof(word)]"),
      tie("list"),
    ),
    { maxLength: 5 },
  ),
}));

testWith(["gcc"], "random declarators have gcc's types", () => {
  let names = 0;
  const lines = fc
    .sample(fc.tuple(specifiers, steps), { seed: Number(process.env.SEED ?? 1), numRuns: COUNT })
    .map(([type, each]) => `extern ${type} ${declarator("@", each)};`.replace(/@/g, () => `n${names++}`));
  const result = parsed([PRELUDE, ...lines].join("\n"));
  expect(result.model.skipped).toEqual([]);
  expect(result.model.functions.length + result.model.globals.length).toBe(COUNT);
  expect(confirm(result)).toBeGreaterThan(COUNT);
});
