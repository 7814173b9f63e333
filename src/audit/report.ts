// All that an audit has to say, as `--json` prints it. Fields may be added; none is renamed or removed.
import type { Overrides } from "../config/options.js";
import type { Place } from "../diagnostics.js";
import { type AssumedGuess, assumedFunction } from "../emit/assumptions/model.js";
import type { At } from "../facts/known.js";
import { configLine } from "../inspect/guesses.js";
import { displayPath } from "../paths.js";
import { type Finding, findingsOf, type Kind } from "./findings.js";
import { placeIn } from "./place.js";
import type { WatchedRun } from "./run.js";
import { type FolderTally, slotName, type Tally } from "./tally.js";

export interface ReportedFinding {
  kind: Kind;
  folder: string;
  function: string;
  /** `result`, or the parameter as the config knows it. */
  parameter: string;
  position: At;
  assumed: string;
  happened: string;
  place: Place | null;
  config: Overrides | null;
  /** `config` as it would stand in the file. */
  line: string | null;
  advice?: string | undefined;
}

export interface Coverage {
  folder: string;
  bound: number;
  called: number;
  uncalled: string[];
  /** The guesses, and the unknown verdicts, that no call has settled. */
  unconfirmed: { about: string; assumes: string; called: boolean }[];
}

export interface Report {
  version: 1;
  program: { status: number; signal: string | null };
  findings: ReportedFinding[];
  coverage: Coverage[];
  warnings: string[];
  /** The facts files that `--fix` has changed. */
  written: string[];
}

export function reportOf({ status, signal }: WatchedRun, { folders, unwatched }: Tally, written: string[]): Report {
  const findings = folders.flatMap(({ slots }) => [...slots.values()].flatMap(findingsOf)).map(reported);
  const order = ({ folder, function: name, position }: ReportedFinding): string => `${folder}\0${name}\0${position}`;
  const nothing =
    "no bound function was called in a watched process. Deno is not watched, and a folder that was generated before `audit` existed must be generated again";
  return {
    version: 1,
    program: { status, signal: signal ?? null },
    findings: findings.sort((a, b) => (order(a) < order(b) ? -1 : Number(order(a) > order(b)))),
    coverage: folders.map(coverageOf),
    warnings: folders.some(({ called }) => called.size > 0) || unwatched.length > 0 ? unwatched : [nothing],
    written: written.map(displayPath),
  };
}

function reported({ kind, slot, note, assumed, happened, config, advice }: Finding): ReportedFinding {
  const place = placeIn(note.stack, slot.folder.path);
  return {
    kind,
    folder: displayPath(slot.folder.path),
    function: slot.function,
    parameter: slotName(slot.assumed, slot.at),
    position: slot.at,
    assumed,
    happened,
    place: place ? { ...place, file: displayPath(place.file) } : null,
    config: config ?? null,
    line: config ? configLine(config) : null,
    advice,
  };
}

function coverageOf({ path, assumes, called, slots }: FolderTally): Coverage {
  const names = Object.keys(assumes.functions);
  const isSettled = ([about, , at, confirmedBy]: AssumedGuess): boolean => {
    const slot = slots.get(`${about} ${at}`);
    return (
      slot !== undefined &&
      (slot.faults.size > 0 || slot.sights.has(confirmedBy === "kept" ? "stored" : (confirmedBy ?? "fits")))
    );
  };
  const unknowns = names.flatMap((name): AssumedGuess[] => {
    const line = assumes.functions[name] as string;
    const assumed = line.includes("=unknown") ? assumedFunction(line) : { params: [] };
    return [assumed.result, ...assumed.params].flatMap((slot, index): AssumedGuess[] => {
      const at = index === 0 ? "result" : index - 1;
      const isOpen =
        (slot?.gives ?? slot?.takes) === "unknown" && !slot?.settled && !slots.get(`${name} ${at}`)?.sights.size;
      return isOpen
        ? [[name, `${at === "result" ? "the result" : `\`${slotName(assumed, at)}\``} is not the caller's to release`]]
        : [];
    });
  });
  const open = [...assumes.guesses.filter((guess) => !isSettled(guess)), ...unknowns];
  return {
    folder: displayPath(path),
    bound: names.length,
    called: called.size,
    uncalled: names.filter((name) => !called.has(name)),
    unconfirmed: open.map(([about, assumes]) => ({ about, assumes, called: called.has(about) })),
  };
}
