// npx tsx bench/ownership/score.ts <set> [library...] [--all]
import { parseArgs } from "node:util";
import { librariesOf, measure, printSummary } from "./measure.js";

const { values, positionals } = parseArgs({ allowPositionals: true, options: { all: { type: "boolean" } } });
const [set = "development", ...names] = positionals;

const tallies = librariesOf(set)
  .filter(({ name }) => names.length === 0 || names.includes(name))
  .map((library) => {
    const tally = measure(set, library);
    console.log(`${library.name}: ${tally.right} of ${tally.owned} owned found, ${tally.unsafe.length} unsafe`);
    for (const note of tally.unsafe) console.log(`  UNSAFE ${note}`);
    for (const note of tally.releasedTwice) console.log(`  RELEASED TWICE ${note}`);
    for (const note of values.all ? tally.missed : []) console.log(`  missed ${note}`);
    for (const note of values.all ? tally.leaked : []) console.log(`  leaked ${note}`);
    return tally;
  });
printSummary(tallies);
