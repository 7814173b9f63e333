import { basename, resolve } from "node:path";
import { writeSeen } from "../audit/fix.js";
import { overrulingLines } from "../audit/overruled.js";
import { type Coverage, type Report, type ReportedFinding, reportOf } from "../audit/report.js";
import { watchRun } from "../audit/run.js";
import { type FolderTally, tally } from "../audit/tally.js";
import { factsPath } from "../config/binding.js";
import { findConfig } from "../config/find.js";
import { formatPlace } from "../diagnostics.js";
import { displayPath, realPath } from "../paths.js";
import { sourceExcerpt } from "../text/source-line.js";
import { type Flags, UsageError } from "./flags.js";
import { loadProject } from "./project.js";
import { count, type Paint, paintFor, printable } from "./style.js";

export interface AuditFlags extends Flags {
  fix?: true;
}

const MOST_GUESSES_SHOWN = 20;

/** Gives the program's exit status if it failed, and otherwise 1 if the binding was wrong about any call. */
export async function auditCommand(command: string[], flags: AuditFlags): Promise<number> {
  if (command.length === 0) throw new UsageError("audit needs a command to watch: `gen-facade audit -- npm test`");
  if (flags.fix && flags.facts === false)
    throw new UsageError("--fix writes to the facts file, so it cannot go with --no-facts");
  const cwd = process.cwd();
  const hasConfig = flags.config === undefined ? findConfig(cwd) !== undefined : flags.config !== false;
  const bindings = hasConfig ? (await loadProject([], { config: flags.config })).bindings : [];
  const folders = {
    out: flags.out && realPath(resolve(flags.out)),
    configured: bindings.map(({ out }) => realPath(out)),
  };
  const run = await watchRun(command, { cwd: realPath(cwd), ...folders, cc: flags.cc, divertsOutput: flags.json });
  const seen = tally(run.notes);
  const warnings = seen.unwatched;
  if (basename(command[0] as string) === "deno" && seen.folders.length === 0)
    warnings.push("Deno is not watched: audit the program under Node.js, whose facts serve Deno too");

  const written: string[] = [];
  for (const folder of seen.folders) {
    const isInDoubt = folder.rivals.size > 0;
    const isRefused = isInDoubt && flags.fix === true && !flags.facts;
    if (isInDoubt) warnings.push(doubtAbout(folder, isRefused));
    if (!flags.fix || isRefused) continue;
    const binding = bindings.find(({ out }) => realPath(out) === folder.path);
    const path = flags.facts ? resolve(flags.facts) : factsPath(binding ?? { out: folder.path });
    if (!path) warnings.push(`nothing is written for ${folder.path}, whose config has \`facts: false\``);
    else if (writeSeen(path, folder)) written.push(path);
    for (const line of overrulingLines(folder, binding ?? {}))
      warnings.push(`the config contradicts what was seen, and wins until you remove this from it: ${line}`);
  }
  const report = reportOf(run, seen, [...new Set(written)]);
  if (flags.json) process.stdout.write(`${JSON.stringify(report, null, 2)}\n`);
  else process.stderr.write(reportText(report, paintFor(process.stderr)));
  return run.status || Number(report.findings.length > 0);
}

function doubtAbout({ path, rivals }: FolderTally, isRefused: boolean): string {
  const all = [path, ...rivals].map(displayPath);
  const outcome = isRefused ? "nothing is written" : `it is judged by ${all[0]}`;
  return `the program runs a copy of a binding that may be from ${all.join(" or ")}, so ${outcome}: name the folder with --out`;
}

function reportText({ program, findings, coverage, warnings, written }: Report, paint: Paint): string {
  const ending = program.signal ? `was ended by ${program.signal}` : `failed by itself, with status ${program.status}`;
  const lines = [
    ...findings.flatMap((finding) => findingLines(finding, paint)),
    ...warnings.map(
      (warning) => `${paint("bold", "gen-facade:")} ${paint("yellow", "warning:")} ${printable(warning)}`,
    ),
    ...(program.status === 0 ? [] : [`The program ${ending}.`]),
    ...written.map(
      (path) =>
        `Wrote what was seen to ${printable(path)}. Generate again to use it. A line in the config still wins over it.`,
    ),
    `Audit: ${findings.length === 0 ? "no findings" : count(findings.length, "finding")}.`,
    ...coverage.flatMap(coverageLines).map(printable),
  ];
  return `${lines.join("\n")}\n`;
}

function findingLines(
  { kind, function: name, parameter, position, place, ...told }: ReportedFinding,
  paint: Paint,
): string[] {
  const slot = position === "result" ? "the result" : `parameter ${parameter}`;
  const where = paint("bold", `${printable(place ? formatPlace(place) : told.folder)}:`);
  const labelled = (label: string, text: string | null | undefined) =>
    text ? [`  ${paint("cyan", label)} ${printable(text)}`] : [];
  return [
    `${where} ${paint("red", `${kind}:`)} ${printable(`${slot} of ${name}`)}`,
    ...(place ? sourceExcerpt(place).map(printable) : []),
    ...labelled("assumed: ", told.assumed),
    ...labelled("happened:", told.happened),
    ...labelled("config:  ", told.line),
    ...labelled("hint:    ", told.advice),
    "",
  ];
}

function coverageLines({ folder, bound, called, unconfirmed }: Coverage): string[] {
  const shown = unconfirmed.toSorted((a, b) => Number(b.called) - Number(a.called)).slice(0, MOST_GUESSES_SHOWN);
  const hidden = unconfirmed.length - shown.length;
  return [
    `${folder}: ${called} of ${count(bound, "bound function")} called, ${count(unconfirmed.length, "guess", "guesses")} unconfirmed`,
    ...shown.map(({ about, assumes }) => `  ${about} assumes that ${assumes}`),
    ...(hidden > 0 ? [`  ... and ${hidden} more, which --json lists`] : []),
  ];
}
