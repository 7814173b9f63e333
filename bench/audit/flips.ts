// `npx tsx bench/audit/flips.ts [tutorial...] [--only <function>] [--all]`: how many planted faults an audit names.
import { parseArgs } from "node:util";
import { groupBy } from "../../src/group-by.js";
import { type Trial, trialsOf } from "./experiment.js";
import { TUTORIAL_NAMES } from "./tutorials.js";

const MUST_NAME = 0.95;

const options = { only: { type: "string", multiple: true }, all: { type: "boolean" } } as const;
const { values, positionals } = parseArgs({ options, allowPositionals: true });
if (positionals.some((name) => !TUTORIAL_NAMES.includes(name))) {
  console.error(`The tutorials are ${TUTORIAL_NAMES.join(", ")}.`);
  process.exit(2);
}

const trials: Trial[] = [];
for (const name of positionals.length > 0 ? positionals : TUTORIAL_NAMES) {
  for await (const trial of trialsOf(name, (flip) => values.only?.includes(flip.function) ?? true)) {
    const { flip, isVoid, isNamed, leadsBack, reported, afterFix } = trial;
    trials.push(trial);
    const verdict = isVoid ? "void" : !isNamed ? "MISSED" : leadsBack ? "named" : "NOT FIXED";
    const details = [reported.join("; "), leadsBack || isVoid ? "" : `after --fix: ${afterFix.join("; ")}`].filter(
      Boolean,
    );
    if (values.all || /[A-Z]/.test(verdict))
      console.error([verdict, `${flip.function}(${flip.slot})`, flip.sort, ...details].join(" | "));
  }
}

const planted = trials.filter(({ isVoid }) => !isVoid);
const row = (what: string, all: Trial[]): string =>
  `| ${what} | ${all.length} | ${all.filter(({ isNamed }) => isNamed).length} | ${all.filter(({ leadsBack }) => leadsBack).length} |`;
console.log("| Flip | Planted | Named | Silent after `--fix` |\n|---|---|---|---|");
for (const [sort, all] of groupBy(planted, ({ flip }) => flip.sort)) console.log(row(sort, all));
console.log(row("all", planted));
console.log(
  `\n${trials.length - planted.length} more were refused, changed no code, or stopped the program before the call.`,
);
const named = planted.filter(({ isNamed }) => isNamed).length;
if (named < MUST_NAME * planted.length || planted.some(({ leadsBack }) => !leadsBack)) process.exitCode = 1;
