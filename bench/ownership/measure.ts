// Compares inferred ownership with the labels of one set of installed libraries.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { readDeclarations } from "../../src/build/analyze.js";
import { resolveBinding } from "../../src/config/binding.js";
import { planBindings } from "../../src/infer/bindings/index.js";
import { inferOwnership } from "../../src/infer/index.js";
import type { OwnershipModel } from "../../src/infer/ownership/model.js";

export interface Library {
  name: string;
  debian: string;
  header: string | string[];
  pkgConfig?: string;
  defines?: string[];
  includeDirs?: string[];
  includeHeaders?: string[];
  excludeHeaders?: string[];
}

export interface Tally {
  /** Slots labelled owned. */
  owned: number;
  /** Of those, the ones found with a right release function. */
  right: number;
  /** Outputs that would be released wrongly. */
  unsafe: string[];
  missed: string[];
  /** Arguments labelled consumed. */
  consumed: number;
  /** Of those, the ones that would be released a second time. */
  releasedTwice: string[];
  /** Arguments that look adopted and stay the caller's. */
  kept: number;
  /** Of those, the ones that would not be released. */
  leaked: string[];
}

const folder = fileURLToPath(new URL(".", import.meta.url));

export const SETS = ["development", "further", "held-out"];

export function librariesOf(set: string): Library[] {
  return JSON.parse(readFileSync(join(folder, set, "libraries.json"), "utf8"));
}

export function bindingOf({ header, pkgConfig, defines, includeDirs, includeHeaders, excludeHeaders }: Library) {
  return resolveBinding({ headers: header, pkgConfig, defines, includeDirs, includeHeaders, excludeHeaders }, folder);
}

export function readLibrary(library: Library) {
  const warn = () => {};
  const { model } = readDeclarations(bindingOf(library), { warn });
  return { model, functions: planBindings(model, { shim: false, async: [] }, warn).functions };
}

export function measure(set: string, library: Library): Tally {
  const { model, functions } = readLibrary(library);
  return compareWithLabels(set, library, inferOwnership(model, functions, {}));
}

export function labelsOf(set: string, library: Library) {
  const [, ...rows] = readFileSync(join(folder, set, "labels", `${library.name}.tsv`), "utf8")
    .trim()
    .split("\n");
  return rows.map((row) => {
    const [name = "", at, label, releases = ""] = row.split("\t");
    return { name, at, label, releases };
  });
}

export function compareWithLabels(set: string, library: Library, ownership: OwnershipModel): Tally {
  const inferred = new Map([...ownership.functions].map(([fn, each]) => [fn.name, each]));
  const tally: Tally = {
    owned: 0,
    right: 0,
    unsafe: [],
    missed: [],
    consumed: 0,
    releasedTwice: [],
    kept: 0,
    leaked: [],
  };
  for (const { name: fn, at, label, releases } of labelsOf(set, library)) {
    const slot = at === "result" ? inferred.get(fn)?.result : inferred.get(fn)?.params[Number(at)];
    const release = slot?.release?.name;
    const note = `${fn} ${at}: labelled ${label} ${releases}, inferred ${slot?.ownership} ${release ?? "-"} (${slot?.evidence.join("; ")})`;
    if (label === "owned") tally.owned++;
    if (label === "consumed") {
      tally.consumed++;
      if (slot?.ownership === "borrowed") tally.releasedTwice.push(note);
    } else if (label === "kept") {
      tally.kept++;
      if (slot?.ownership === "unknown" || slot?.ownership === "consumed") tally.leaked.push(note);
    } else if (!release) {
      if (label === "owned") tally.missed.push(note);
    } else if (label === "owned" && (releases === "*" || releases.split("|").includes(release))) tally.right++;
    else tally.unsafe.push(note);
  }
  return tally;
}

export function summarize(tallies: Tally[]) {
  const sum = (count: (tally: Tally) => number) => tallies.reduce((total, tally) => total + count(tally), 0);
  const [right, owned, unsafe] = [
    sum((each) => each.right),
    sum((each) => each.owned),
    sum((each) => each.unsafe.length),
  ];
  const [consumed, releasedTwice] = [sum((each) => each.consumed), sum((each) => each.releasedTwice.length)];
  const [kept, leaked] = [sum((each) => each.kept), sum((each) => each.leaked.length)];
  return {
    right,
    owned,
    unsafe,
    consumed,
    releasedTwice,
    kept,
    leaked,
    precision: right / (right + unsafe),
    recall: right / owned,
  };
}

export function printSummary(tallies: Tally[]): void {
  const { precision, recall, right, owned, unsafe, consumed, releasedTwice, kept, leaked } = summarize(tallies);
  console.log(
    `precision ${precision.toFixed(3)} (${unsafe} unsafe), recall ${recall.toFixed(3)} (${right} of ${owned})`,
  );
  if (consumed > 0) console.log(`${releasedTwice} of ${consumed} consumed arguments would be released again`);
  if (kept > 0) console.log(`${leaked} of ${kept} arguments that stay the caller's would not be released`);
}
