import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import type { OwnershipModel } from "../../src/infer/ownership/model.js";
import { compareWithLabels, type Library, librariesOf, printSummary, SETS, type Tally } from "./measure.js";
import { decide } from "./verdicts/decide.js";
import {
  type Change,
  changesBetween,
  formatAspect,
  formatChange,
  formatVerdicts,
  parseVerdicts,
} from "./verdicts/file.js";
import { cachedParser } from "./verdicts/models.js";
import { risksOf } from "./verdicts/risks.js";

const USAGE = `npm run verdicts -- [set or library...] [options]

Compares every decision with the recorded one. With no names, it takes the libraries that the folder has.
The sets are ${SETS.join(", ")}.

  --baseline <folder>  Where the verdicts are. The default is test/verdicts/recorded.
  --write              Record them.
  --unsafe             Show only the changes that cost memory if they are wrong.
  --quiet              Show only the totals.
  --evidence           Show the reasons for each changed verdict on ownership.
  --score              Also score ownership against the labels.
  --any-parser         Use cached models even if the stages before inference have changed.`;

const flag = { type: "boolean" } as const;
const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    baseline: { type: "string", default: fileURLToPath(new URL("../../test/verdicts/recorded", import.meta.url)) },
    write: flag,
    unsafe: flag,
    quiet: flag,
    evidence: flag,
    score: flag,
    "any-parser": flag,
    help: flag,
  },
});

function stop(message: string, status: number): never {
  (status === 0 ? console.log : console.error)(message);
  process.exit(status);
}

function chosenLibraries(): { set: string; library: Library }[] {
  const recorded = existsSync(options.baseline) ? readdirSync(options.baseline) : [];
  const names = positionals.length > 0 ? positionals : recorded.map((file) => basename(file, ".txt"));
  if (names.length === 0) stop(`${options.baseline} has no verdicts. Name a set or a library, with --write.`, 2);
  const all = SETS.flatMap((set) => librariesOf(set).map((library) => ({ set, library })));
  const unknown = names.filter((name) => !all.some(({ set, library }) => name === set || name === library.name));
  if (unknown.length > 0) stop(`No set or library is named ${unknown.join(", ")}.`, 2);
  return all.filter(({ set, library }) => names.includes(set) || names.includes(library.name));
}

function printEvidence({ subject, aspects }: Change, ownership: OwnershipModel): void {
  const [, slots] = [...ownership.functions].find(([{ name }]) => name === subject) ?? [];
  for (const aspect of aspects) {
    const slot = aspect === "result" ? slots?.result : slots?.params[Number(aspect)];
    if (slot) console.log(`    ${aspect}: ${slot.evidence.join("; ")}`);
  }
}

const totals = { libraries: 0, changed: 0, aspects: 0, failed: 0 };
const risksByReason = new Map<string, number>();

function report(name: string, changes: Change[], ownership: OwnershipModel): void {
  if (changes.length > 0) totals.changed++;
  for (const change of changes) {
    const risks = risksOf(change);
    totals.aspects += change.aspects.length;
    for (const { reason } of risks) risksByReason.set(reason, (risksByReason.get(reason) ?? 0) + 1);
    if (options.quiet || (options.unsafe && risks.length === 0)) continue;
    for (const { aspect, reason } of risks) console.log(`UNSAFE (${reason}) ${name}: ${formatAspect(change, aspect)}`);
    const rest = change.aspects.filter((aspect) => !risks.some((risk) => risk.aspect === aspect));
    if (!options.unsafe && (rest.length > 0 || risks.length === 0)) {
      console.log(`${name}: ${formatChange({ ...change, aspects: rest })}`);
    }
    if (options.evidence) printEvidence(change, ownership);
  }
}

if (options.help) stop(USAGE, 0);
const parse = cachedParser(options["any-parser"] ?? false);
const tallies = new Map<string, Tally[]>();
for (const { set, library } of chosenLibraries()) {
  const file = join(options.baseline, `${library.name}.txt`);
  try {
    const { model, headers } = parse(library);
    const { ownership, verdicts } = decide(model);
    if (options.score) tallies.set(set, [...(tallies.get(set) ?? []), compareWithLabels(set, library, ownership)]);
    if (options.write) {
      mkdirSync(options.baseline, { recursive: true });
      writeFileSync(file, formatVerdicts({ headers, verdicts }));
    } else {
      if (!existsSync(file)) throw new Error(`${file} does not exist; record it with --write`);
      const recorded = parseVerdicts(readFileSync(file, "utf8"));
      if (recorded.headers !== headers) console.log(`${library.name}: its headers are not the recorded ones`);
      report(library.name, changesBetween(recorded.verdicts, verdicts), ownership);
    }
    totals.libraries++;
  } catch (error) {
    totals.failed++;
    const { name, message, stack } = error as Error;
    const cause =
      name === "InputError" ? `${message} (is ${library.debian} installed?)` : name === "Error" ? message : stack;
    console.error(`${library.name}: ${cause}`);
  }
}

for (const [set, each] of tallies) {
  console.log(`${set}, ${each.length} libraries:`);
  printSummary(each);
}
if (options.write) console.log(`Wrote ${totals.libraries} libraries to ${options.baseline}`);
else console.log(`${totals.aspects} decisions changed, in ${totals.changed} of ${totals.libraries} libraries`);
for (const [reason, count] of risksByReason) console.log(`  unsafe if wrong: ${count} ${reason}`);
if (totals.failed > 0) console.log(`${totals.failed} libraries failed`);
process.exitCode = totals.failed + totals.changed > 0 ? 1 : 0;
