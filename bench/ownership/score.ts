// npx tsx bench/ownership/score.ts <set> [library...] [--all | --quiet] [--learn]
import { parseArgs } from "node:util";
import { type Answers, type Learnt, measureLearnt } from "./learnt.js";
import { librariesOf, measure, printSummary, type Tally } from "./measure.js";

const flag = { type: "boolean" } as const;
const { values, positionals } = parseArgs({ allowPositionals: true, options: { all: flag, quiet: flag, learn: flag } });
const [set = "development", ...names] = positionals;
const libraries = librariesOf(set).filter(({ name }) => names.length === 0 || names.includes(name));

function report(name: string, tally: Tally): Tally {
  if (values.quiet) return tally;
  console.log(`${name}: ${tally.right} of ${tally.owned} owned found, ${tally.unsafe.length} unsafe`);
  for (const note of tally.unsafe) console.log(`  UNSAFE ${note}`);
  for (const note of tally.releasedTwice) console.log(`  RELEASED TWICE ${note}`);
  for (const note of values.all ? tally.missed : []) console.log(`  missed ${note}`);
  for (const note of values.all ? tally.leaked : []) console.log(`  leaked ${note}`);
  return tally;
}

if (values.learn) {
  const all: Learnt[] = [];
  for (const library of libraries) {
    const learnt = await measureLearnt(set, library);
    report(library.name, learnt.accepted);
    all.push(learnt);
  }
  const titles = {
    header: "From the header alone",
    ordinary: "After a run that learns by itself",
    accepted: "After learn",
  };
  for (const [way, title] of Object.entries(titles)) {
    console.log(`\n${title}:`);
    printSummary(all.map((each) => each[way as keyof typeof titles]));
  }
  const sum = (key: keyof Answers) => all.reduce((total, { answers }) => total + answers[key], 0);
  console.log(
    `\nNo answer for ${sum("silentOutputs")} of ${sum("outputs")} outputs and ${sum("silentArguments")} of ${sum("arguments")} arguments`,
  );
} else printSummary(libraries.map((library) => report(library.name, measure(set, library))));
