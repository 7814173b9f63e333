import { resolve } from "node:path";
import { writeSeen } from "../audit/fix.js";
import { type Coverage, type Report, type ReportedFinding, reportOf } from "../audit/report.js";
import { watchRun } from "../audit/run.js";
import { tally } from "../audit/tally.js";
import { type Binding, factsPath } from "../config/binding.js";
import { findConfig } from "../config/find.js";
import { formatPlace } from "../diagnostics.js";
import { realPath } from "../paths.js";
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
  const roots = [...(flags.out ? [resolve(flags.out)] : []), cwd, ...bindings.map(({ out }) => out)];
  const run = await watchRun(command, { cwd, roots, cc: flags.cc, divertsOutput: flags.json });
  const seen = tally(run.notes);

  const written: string[] = [];
  for (const folder of flags.fix ? seen.folders : []) {
    const path = factsPathOf(folder.path, bindings, flags);
    if (!path) seen.unwatched.push(`nothing is written for ${folder.path}, whose config has \`facts: false\``);
    else if (writeSeen(path, folder)) written.push(path);
  }
  const report = reportOf(run, seen, [...new Set(written)]);
  if (flags.json) process.stdout.write(`${JSON.stringify(report, null, 2)}\n`);
  else process.stderr.write(reportText(report, paintFor(process.stderr)));
  return run.status || Number(report.findings.length > 0);
}

function factsPathOf(out: string, bindings: Binding[], { facts }: Flags): string | undefined {
  if (facts) return resolve(facts);
  return factsPath(bindings.find((binding) => realPath(binding.out) === out) ?? { out });
}

function reportText({ program, findings, coverage, warnings, written }: Report, paint: Paint): string {
  const ending = program.signal ? `was ended by ${program.signal}` : `failed by itself, with status ${program.status}`;
  const lines = [
    ...findings.flatMap((finding) => findingLines(finding, paint)),
    ...warnings.map(
      (warning) => `${paint("bold", "gen-facade:")} ${paint("yellow", "warning:")} ${printable(warning)}`,
    ),
    ...(program.status === 0 ? [] : [`The program ${ending}.`]),
    ...written.map((path) => `Wrote what was seen to ${printable(path)}. Generate again to use it.`),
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
