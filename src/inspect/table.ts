// `inspect` for people: what was found, what was inferred, and why.
import { CODE_SHOWS } from "../infer/ownership/learnt/evidence.js";
import type { Slot } from "../infer/ownership/model.js";
import { handleName } from "../read/handle-type.js";
import { factEvidence } from "./facts.js";
import { configLine, guessesOf, type PlacedGuess } from "./guesses.js";
import type { Inspected } from "./inspected.js";
import { slotLabel as label, slotsOf, type Unknown, unknownsOf } from "./unknowns.js";

// A longer cell pushes its own row out, and not the whole column.
const WIDEST_COLUMN = 44;

export function inspectTable(analysis: Inspected): string {
  const { bindings, ownership, facade } = analysis;
  const slots = slotsOf(ownership);
  const having = (wanted: (slot: Slot, isOutput: boolean) => boolean) =>
    slots.filter(({ at, slot }) => wanted(slot, at === "result" || slot.out === true));
  const releasers = new Set([...ownership.handles.values()].flatMap((each) => each.releasers));
  for (const { slot } of slots) if (slot.release?.function) releasers.add(slot.release.function);

  const pairs = having((slot) => slot.ownership === "owned").map(({ function: fn, at, slot }) => [
    label(fn, at),
    slot.release?.name ?? "",
    why(slot),
  ]);
  for (const [fn, { initializes }] of ownership.functions) {
    if (initializes) pairs.push([label(fn, initializes.param), initializes.clear.name, why(initializes)]);
  }
  const consumed = having((slot) => slot.ownership === "consumed").filter(({ function: fn }) => !releasers.has(fn));
  const borrowed = having((slot, isOutput) => isOutput && slot.ownership === "borrowed");
  const withReason = ({ function: fn, at, slot }: (typeof slots)[number]) => [label(fn, at), why(slot)];
  const unknowns = unknownsOf(ownership);
  const guesses = guessesOf(facade);
  const counts = [
    `functions: ${bindings.functions.length}`,
    `classes: ${facade.classes.length}`,
    `pairs: ${pairs.length}`,
    `unknown: ${unknowns.length}`,
    `skipped: ${bindings.skipped.length}`,
    ...(guesses.length > 0 ? [`guesses: ${guesses.length}`] : []),
  ];
  const sections = [
    section("Classes", ["class", "C type", "released by", "evidence"], classRows(analysis)),
    section("Pairs", ["made by", "released by", "evidence"], pairs),
    section("Consumed arguments", ["argument", "evidence"], consumed.map(withReason)),
    section("Borrowed results", ["result", "evidence"], borrowed.map(withReason)),
    section("Facts", ["result or argument", "evidence"], factRows(analysis)),
    section(
      "Skipped",
      ["name", "reason"],
      bindings.skipped.map(({ name, reason }) => [name, reason]),
    ),
    guessSection(guesses),
    unknownSection(unknowns),
    [counts.join(", ")],
  ];
  return `${sections.flatMap((lines) => (lines.length > 0 ? [lines.join("\n")] : [])).join("\n\n")}\n`;
}

function classRows({ facade, ownership }: Inspected): string[][] {
  return facade.classes.map(({ name, type, release }) => {
    const { clear, releasers = [], ref, evidence = [] } = ownership.handles.get(type) ?? {};
    const chosen = [release?.name, clear?.name].filter((each) => each !== undefined);
    const names = chosen.length > 0 ? chosen : releasers.map((fn) => fn.name);
    const reasons = ref ? [...evidence, `${ref.name} adds a reference`] : evidence;
    const fallback = release ? "it pairs with a function that makes one" : "no function releases it";
    return [name, handleName(type), names.join(", ") || "-", why({ evidence: reasons }) || fallback];
  });
}

function unknownSection(unknowns: Unknown[]): string[] {
  if (unknowns.length === 0) return [];
  const entries = unknowns.flatMap(({ function: fn, at, slot, settings }) => [
    `  ${label(fn, at)}: ${why(slot)}`,
    ...settingRows(settings),
  ]);
  return ["Unknown, so never released. To settle one, add one of its lines to `functions` in the config.", ...entries];
}

function guessSection(guesses: PlacedGuess[]): string[] {
  if (guesses.length === 0) return [];
  const entries = guesses.flatMap(({ about, assumes, settings }) => [
    `  ${about} assumes that ${assumes}`,
    ...settingRows(settings.map(({ when, config }) => ({ when, line: `${configLine(config)},` }))),
  ]);
  return ["Guesses. To settle one, add one of its lines to the config.", ...entries];
}

function settingRows(settings: Unknown["settings"]): string[] {
  const rows = settings.map(({ when, line }) => [line, `// ${when}`]);
  return aligned(rows, Number.POSITIVE_INFINITY).map((row) => `    ${row}`);
}

function factRows({ bindings, ownership }: Inspected): string[][] {
  if (ownership.facts.isEmpty) return [];
  return bindings.functions.flatMap((fn) =>
    ["result" as const, ...fn.type.params.keys()].flatMap((at) => {
      const evidence = factEvidence(fn, at, ownership.facts);
      return evidence.length > 0 ? [[label(fn, at), why({ evidence })]] : [];
    }),
  );
}

function why({ evidence }: Pick<Slot, "evidence">): string {
  const goesOn = (reason: string, at: number): boolean =>
    reason.startsWith(CODE_SHOWS) && evidence[at - 1]?.startsWith(CODE_SHOWS) === true;
  return evidence
    .map((reason, at) => (goesOn(reason, at) ? `that${reason.slice(CODE_SHOWS.length)}` : reason))
    .join("; ");
}

function section(title: string, heading: string[], rows: string[][]): string[] {
  return rows.length === 0
    ? []
    : [title, ...aligned([heading.map((cell) => cell.toUpperCase()), ...rows], WIDEST_COLUMN)];
}

function aligned(rows: string[][], widest: number): string[] {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [column, { length }] of row.entries())
      widths[column] = Math.max(widths[column] ?? 0, length > widest ? 0 : length);
  }
  return rows.map((row) => `  ${row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join("  ")}`.trimEnd());
}
