// Any change to a rule shows here. `npm run verdicts` explains it, and `npm run verdicts -- --write` accepts it.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { librariesOf } from "../../bench/ownership/measure.js";
import { decide } from "../../bench/ownership/verdicts/decide.js";
import { changesBetween, formatChange, parseVerdicts } from "../../bench/ownership/verdicts/file.js";
import { parseLibrary } from "../../bench/ownership/verdicts/models.js";
import { ROOT, testWith } from "../support/index.js";

const FOLDER = join(ROOT, "test/verdicts/recorded");
/** Other headers may rightly change a verdict, also on a declaration that they leave alone, but not most verdicts. */
const LEAST_AGREEMENT = 0.75;

const names = readdirSync(FOLDER).map((file) => basename(file, ".txt"));
const libraries = ["development", "further"].flatMap(librariesOf).filter(({ name }) => names.includes(name));
const isRecordedSystem =
  process.arch === "x64" &&
  existsSync("/etc/debian_version") &&
  readFileSync("/etc/debian_version", "utf8").startsWith("12.");
const parsed = new Map<string, ReturnType<typeof parseLibrary>>();

function compare(library) {
  const { model, headers } = parsed.get(library.name) ?? parseLibrary(library);
  parsed.set(library.name, { model, headers });
  const recorded = parseVerdicts(readFileSync(join(FOLDER, `${library.name}.txt`), "utf8"));
  return { model, recorded: recorded.verdicts, isExact: headers === recorded.headers };
}

test("every recorded library is one that rules may be developed on", () => {
  expect(libraries.map(({ name }) => name).sort()).toEqual(names.sort());
});

for (const library of libraries) {
  testWith([library.debian], `the verdicts on ${library.name} are the recorded ones`, () => {
    const { model, recorded, isExact } = compare(library);
    const changes = changesBetween(recorded, decide(model).verdicts);
    if (isExact && isRecordedSystem) return expect(changes.map(formatChange).join("\n")).toBe("");
    const lost = changes.filter(({ before }) => before);
    expect(1 - lost.length / recorded.size, lost.map(formatChange).join("\n")).toBeGreaterThanOrEqual(LEAST_AGREEMENT);
  });
}

testWith(
  libraries.map(({ debian }) => debian),
  "at least 60 libraries are compared, and on Debian 12 exactly",
  () => {
    const updated = isRecordedSystem ? libraries.filter((each) => !compare(each).isExact).map(({ name }) => name) : [];
    const advice = `the headers of ${updated.join(", ")} have changed: run \`npm run verdicts -- --write\``;
    expect(libraries.length - updated.length, advice).toBeGreaterThanOrEqual(60);
  },
);
