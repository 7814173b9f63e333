// Writes what a run saw into a facts file, beside what earlier runs saw.
import { updateFactsFile } from "../facts/file.js";
import type { At, SeenEntry } from "../facts/known.js";
import type { Holder, OutputFacts, ParamFacts } from "../facts/model.js";
import type { SeenFacts, SeenVerdict } from "../facts/seen.js";
import { argumentOf, type Finding, findingsOf, isConditional, keptOnFailure, otherReleaser } from "./findings.js";
import type { Sight } from "./notes.js";
import type { FolderTally, SlotTally } from "./tally.js";

interface Learnt {
  verdict?: SeenVerdict;
  output?: OutputFacts;
  param?: ParamFacts;
}

const CONDITIONAL: SeenVerdict = { ownership: "unknown", saw: "disagreement" };

/** Tells whether the file has changed. */
export function writeSeen(path: string, { slots }: FolderTally): boolean {
  const hasWrongReleaser = [...slots.values()].some(({ faults }) => faults.has("wrong-releaser"));
  const all = [...slots.values()].flatMap((slot) => {
    const findings = findingsOf(slot);
    // What C held for a time may have leaked only because its holder went to the wrong releaser.
    const isSecondary = !["fresh", "detached", "used"].some((sight) => slot.sights.has(sight as Sight));
    if (hasWrongReleaser && isSecondary && findings.some(({ kind }) => kind === "leak")) return [];
    const learnt = findings.length > 0 ? Object.assign({}, ...findings.reverse().map(corrected)) : confirmed(slot);
    return Object.keys(learnt).length > 0 ? [{ slot, learnt: learnt as Learnt }] : [];
  });
  if (all.length === 0) return false;
  return updateFactsFile(path, (file) => {
    const seen = new Map(file.seen);
    for (const { slot, learnt } of all) {
      const name = slot.assumed.calls ?? slot.function;
      seen.set(name, merged(seen.get(name), slot.assumed.signature ?? "", realOf(slot, slot.at), learnt));
    }
    return { ...file, seen };
  });
}

/** A macro's facts are those of the function that it calls. */
function realOf<Where extends At | Holder | undefined>({ assumed }: SlotTally, at: Where): Where {
  return typeof at === "number" ? ((assumed.params[at]?.real ?? at) as Where) : at;
}

function merged(
  earlier: SeenEntry | undefined,
  signature: string,
  at: At,
  { verdict, output, param }: Learnt,
): SeenEntry {
  const facts: SeenFacts = structuredClone(earlier?.signature === signature ? earlier.facts : {});
  if (verdict) {
    const before = facts.verdicts?.[at];
    const disagree =
      before &&
      before.saw !== "wrong releaser" &&
      verdict.saw !== "wrong releaser" &&
      before.ownership !== verdict.ownership;
    // A run in which no call fails says nothing of failures.
    const spared = before?.keptOnFailure && verdict.ownership === "consumed" && { keptOnFailure: true };
    facts.verdicts = { ...facts.verdicts, [at]: disagree ? CONDITIONAL : { ...verdict, ...spared } };
  }
  if (at === "result") {
    if (verdict || output)
      facts.result = facts.verdicts?.result?.ownership === "unknown" ? undefined : (output ?? facts.result);
  } else if (output || param) {
    // What one run saw C keep, it keeps, whatever another run sees.
    const known = facts.params?.[at];
    const news = param?.fate === "used" && known?.fate ? {} : param;
    facts.params = { ...facts.params, [at]: { ...known, ...news, ...(output && { out: output }) } };
  }
  return { signature, facts };
}

function corrected({ kind, slot, note }: Finding): Learnt {
  if (kind === "conditional") return { verdict: CONDITIONAL };
  const holder = realOf(slot, note.holder);
  const part: OutputFacts = typeof holder === "number" ? { is: "part", of: holder } : { is: "static" };
  switch (note.fault) {
    case "static":
      return { verdict: { ownership: "borrowed", saw: "static" }, output: { is: "static" } };
    case "argument":
      // Either it is borrowed, or the argument is taken over and may be moved.
      if (argumentOf(slot, note)?.sights.has("claimed")) return { verdict: { ownership: "unknown", saw: "argument" } };
      return { verdict: { ownership: "borrowed", saw: "argument" } };
    case "held":
    case "no-reference":
    case "already-freed":
      return { verdict: { ownership: "borrowed", saw: "held" }, ...(typeof holder === "number" && { output: part }) };
    case "freed-with-parent":
      return slot.folder.assumes.types[slot.slot.type ?? ""]?.independent
        ? {}
        : { verdict: { ownership: "borrowed", saw: "held" } };
    case "wrong-releaser": {
      const release = otherReleaser(slot, note.by);
      return { verdict: { ownership: release ? "owned" : "unknown", saw: "wrong releaser", release } };
    }
    case "unreleased":
      return { verdict: { ownership: "owned", saw: note.isAllocated ? "allocated" : "fresh" } };
    case "unreleased-reference":
      return { verdict: { ownership: "owned", saw: "reference" } };
    case "used-after-free":
      return typeof holder === "number" ? { output: part } : {};
    case "freed":
      return { verdict: { ownership: "consumed", saw: "freed", ...keptOnFailure(slot) } };
    case "taken-over":
      return {
        verdict: {
          ownership: "consumed",
          saw: "taken over",
          holder: typeof holder === "number" ? holder : undefined,
          ...keptOnFailure(slot),
        },
      };
    case "freed-memory":
      return { param: note.by === slot.function ? { fate: "freed" } : { fate: "stored", freedWithHolder: true } };
    case "not-taken":
      return { verdict: { ownership: "borrowed", saw: "left" } };
    case "still-needed":
      return {
        verdict: { ownership: "borrowed", saw: "kept" },
        param: { fate: "stored", holder, freedWithHolder: false },
      };
    case "kept":
    case "not-replaced":
      return { param: { fate: "stored", holder } };
    case "overrun":
      return note.isCell ? { param: { writes: "array" } } : {};
    case "given-freed":
      return {};
  }
}

/** Only what agrees with the binding: a program may release by hand what the binding leaves alone. */
function confirmed(tallied: SlotTally): Learnt {
  const { slot, sights } = tallied;
  const verdict = slot.gives ?? slot.takes;
  if (isConditional(tallied)) return verdict === "unknown" ? { verdict: CONDITIONAL } : {};
  if (slot.gives === "owned") {
    const saw = sights.has("reference") ? "reference" : sights.has("released") ? "released" : undefined;
    return saw ? { verdict: { ownership: "owned", saw, release: saw === "released" ? slot.release : undefined } } : {};
  }
  if (slot.gives === "borrowed" && (sights.has("static") || sights.has("part")))
    return { verdict: { ownership: "borrowed", saw: sights.has("part") ? "held" : "static" } };
  if (slot.takes === "consumed" && !slot.does && slot.when === undefined && sights.has("freed"))
    return { verdict: { ownership: "consumed", saw: "freed" } };
  const isGuess = tallied.folder.assumes.guesses.some(
    ([about, , at, by]) => about === tallied.function && at === tallied.at && by === "used",
  );
  return slot.lends === "call" && isGuess && sights.has("used") && !sights.has("stored")
    ? { param: { fate: "used" } }
    : {};
}
