import { join } from "node:path";
import type { Change, GenerateResult, Learnt } from "../build/result.js";
import { displayPath } from "../paths.js";
import { adviceFor } from "./advice.js";
import { count, type Paint, printable } from "./style.js";

const MOST_SKIPS_LISTED = 8;
const LINE_WIDTH = 120;

/** The closing lines of a run. */
export function summaryText(result: GenerateResult, paint: Paint): string {
  const { out, changes, summary } = result;
  const { functions, classes, constants, skipped, unknown, guesses, releasersNeedingShim } = summary;
  const folder = paint("bold", printable(displayPath(out)));
  const head = changes.length > 0 ? `${paint("green", "Wrote")} ${folder}` : `${folder} is up to date`;
  const counts = [count(functions, "function"), count(classes, "class", "classes"), count(constants, "constant")];
  const lines = [`${head}: ${counts.join(", ")}`];
  if (changes.length > 0) {
    for (const { name, reason } of skipped.slice(0, MOST_SKIPS_LISTED))
      lines.push(printable(`  skipped ${name}: ${reason}`));
  }
  const unlisted = skipped.length - (lines.length - 1);
  const open = [
    unlisted > 0 && `${unlisted}${lines.length > 1 ? " more" : ""} skipped`,
    unknown > 0 && `${unknown} with unknown ownership, never released`,
    guesses > 0 && count(guesses, "guess", "guesses"),
  ].filter(Boolean);
  if (open.length > 0) lines.push(`  ${paint("yellow", open.join("; "))} (\`gen-facade inspect\` lists them)`);
  if (releasersNeedingShim.length > 0) {
    const [first, ...others] = releasersNeedingShim;
    const named = printable(`${first}${others.length > 0 ? ` and ${others.length} more` : ""}`);
    lines.push(
      `  ${paint("yellow", `--shim would bring the releaser ${named}`)}; without it, nothing is released that way`,
    );
  }
  if (result.unbuiltTargets.length > 0) {
    lines.push(
      `  ${paint("yellow", `no library yet for ${result.unbuiltTargets.join(", ")}`)}`,
      "  Generate again on such a machine, or with a compiler for it: <triple>-gcc, clang or zig",
    );
  }
  if (changes.length > 0) lines.push(...adviceFor(result).map((line) => `  ${printable(line)}`));
  if (result.learnt) lines.push(...learntLines(result.learnt, changes.length > 0).map(printable));
  return `${lines.join("\n")}\n`;
}

function learntLines({ file, libraries, functions, changed }: Learnt, isWritten: boolean): string[] {
  const from = libraries.length > 0 ? ` from ${libraries.join(", ")}` : "";
  const what = `about ${count(functions, "function")}${from}`;
  if (!changed)
    return isWritten ? [`  Learnt ${what}: ${displayPath(file)} (\`gen-facade learn\` accepts all of it)`] : [];
  const outcome = changed.length > 0 ? `${count(changed.length, "decision")} changed:` : "No decision changed.";
  return [
    `Accepted what was learnt ${what}: ${displayPath(file)}`,
    outcome,
    ...changed.map(({ about, from, to }) => `  ${about}: ${from} -> ${to}`),
  ];
}

/** What `--check` found. */
export function staleText({ out, changes }: GenerateResult): string {
  const lines = changes.flatMap((change) => describe(displayPath(join(out, change.file)), change));
  return `${displayPath(out)} is stale:\n${lines.map((line) => `  ${line}`).join("\n")}`;
}

function describe(path: string, { kind, difference }: Change): string[] {
  if (kind === "missing") return [`${path} is missing`];
  if (kind === "obsolete") return [`${path} is no longer generated`];
  if (!difference) return [`${path} differs`];
  const side = (sign: string, line: string | undefined) =>
    line === undefined ? [] : [`  ${sign} ${line.slice(0, LINE_WIDTH)}`];
  return [
    `${path} differs from line ${difference.line}`,
    ...side("-", difference.found),
    ...side("+", difference.wanted),
  ];
}
