// From the faults that stand on a slot to one finding for each kind, in words, with what mends it.
import type { Overrides, ParamOverride } from "../config/options.js";
import type { At } from "../facts/known.js";
import { configLine } from "../inspect/guesses.js";
import type { Fault, Sight } from "./notes.js";
import { type FaultNote, type SlotTally, slotName } from "./tally.js";

export type Kind = "wrong-release" | "taken-over" | "use-after-free" | "leak" | "kept" | "overrun" | "conditional";

export interface Finding {
  kind: Kind;
  slot: SlotTally;
  note: FaultNote;
  assumed: string;
  happened: string;
  /** Undefined where no setting can mend it. `advice` then says what can. */
  config: Overrides | undefined;
  advice?: string | undefined;
}

/** Of two faults of one kind on a slot, the earlier one here says more. */
const KINDS: Record<Fault, Kind> = {
  static: "wrong-release",
  argument: "wrong-release",
  held: "wrong-release",
  "no-reference": "wrong-release",
  "freed-with-parent": "wrong-release",
  "already-freed": "wrong-release",
  "wrong-releaser": "wrong-release",
  freed: "taken-over",
  "taken-over": "taken-over",
  "freed-memory": "taken-over",
  "used-after-free": "use-after-free",
  "given-freed": "use-after-free",
  unreleased: "leak",
  "unreleased-reference": "leak",
  "not-taken": "leak",
  "still-needed": "kept",
  kept: "kept",
  "not-replaced": "kept",
  overrun: "overrun",
};

const CALLERS: Sight[] = ["fresh", "detached", "reference", "released"];

/** Whether its calls disagree on whose it is. */
export function isConditional({ slot, sights, assumed }: SlotTally): boolean {
  if (slot.gives) return CALLERS.some((each) => sights.has(each)) && (sights.has("static") || sights.has("part"));
  return (
    slot.takes !== undefined &&
    (sights.has("used") || (sights.has("spared") && (sights.has("lost") || !assumed.throws))) &&
    (sights.has("freed") || (slot.takes !== "borrowed" && sights.has("stored")))
  );
}

/** For an argument that calls take over, and leave alone only when they fail. */
export function keptOnFailure({ sights, assumed }: SlotTally): { keptOnFailure?: true } {
  return sights.has("spared") && assumed.throws ? { keptOnFailure: true } : {};
}

export function findingsOf(slot: SlotTally): Finding[] {
  const found = new Map<Kind, Finding>();
  for (const fault of Object.keys(KINDS) as Fault[]) {
    const note = slot.faults.get(fault);
    const kind = KINDS[fault];
    // The function may move its argument, so it takes that over, and its result is the caller's.
    if (fault === "argument" && argumentOf(slot, note)?.sights.has("freed")) continue;
    if (!note || found.has(kind) || (kind === "kept" && found.has("taken-over"))) continue;
    const isAboutOwner =
      ["wrong-release", "taken-over", "leak"].includes(kind) && fault !== "wrong-releaser" && fault !== "freed-memory";
    const disagrees = isAboutOwner && isConditional(slot);
    // Leaking is the best that can be done for it.
    if (kind === "leak" && (slot.slot.gives ?? slot.slot.takes) === "unknown" && (disagrees || slot.slot.settled))
      continue;
    const happened = whatHappened(slot, note);
    const finding = { kind, slot, note, assumed: whatWasAssumed(slot, fault), happened };
    if (!disagrees) found.set(kind, { ...finding, ...mendOf(slot, note) });
    else if (!found.has("conditional")) {
      const config = setting(slot, { ownership: "unknown" });
      found.set("conditional", {
        ...finding,
        kind: "conditional",
        happened: `${happened}, but ${otherCalls(slot, kind)}`,
        config,
      });
    }
  }
  return [...found.values()];
}

/** The parameter that a result has turned out to be. */
export function argumentOf({ folder, function: name }: SlotTally, note: FaultNote | undefined): SlotTally | undefined {
  return note?.fault === "argument" ? folder.slots.get(`${name} ${note.holder}`) : undefined;
}

function otherCalls({ slot }: SlotTally, kind: Kind): string {
  if (slot.gives) return kind === "leak" ? "on other calls it is the library's" : "on other calls it is the caller's";
  return kind === "leak" ? "other calls take it over" : "other calls leave it to the caller";
}

function whatWasAssumed({ slot }: SlotTally, fault: Fault): string {
  if (fault === "overrun") return "C writes no more than it is given room for";
  if (fault === "not-replaced") return "a later call replaces what C kept of an earlier one";
  if (fault === "freed-memory") return "it is borrowed, and stays JavaScript's memory";
  if (fault === "used-after-free") return "it is borrowed, and lasts as long as what it is borrowed from";
  if (fault === "given-freed") return "the object that it is given is still there";
  if (slot.gives === "owned") return `it is owned by the caller, and ${slot.release} releases it`;
  if (slot.gives)
    return slot.gives === "borrowed"
      ? "it is borrowed, so it is never released"
      : "its ownership is unknown, so it is never released";
  if (slot.takes === "consumed") return "it is consumed, so it is not released again";
  if (slot.takes === "unknown") return "its ownership is unknown, so it is not released again";
  return slot.takes || fault === "freed"
    ? "it is borrowed, and is still the caller's after the call"
    : "C does not keep it after the call";
}

function holderName({ assumed }: SlotTally, holder: At | "library" | undefined): string {
  if (holder === undefined || holder === "library") return "the library";
  return holder === "result"
    ? "the result"
    : assumed.params[holder]?.name
      ? `\`${slotName(assumed, holder)}\``
      : `parameter ${holder}`;
}

function whatHappened(
  slot: SlotTally,
  { fault, by = "the library", holder, size, excess = 0, isCell }: FaultNote,
): string {
  const within = holderName(slot, holder);
  const told: Record<Fault, string> = {
    static: "it is static memory of the library's",
    argument: holder === undefined ? "it points into an argument" : `it is ${within} itself, which is released too`,
    held: `it is still held by ${within}`,
    "no-reference": `the call added no reference to it, and it is still held by ${within}`,
    "freed-with-parent": `it was already freed, by ${by}, when the binding came to it`,
    "already-freed": "it was already freed",
    "wrong-releaser": `${by} is the wrong releaser for it`,
    freed: "C freed it or took its reference, while its object lived on",
    "taken-over": `C took it over into ${within}, and ${by} freed it, while its object lived on`,
    "freed-memory": `C freed it, in ${by}`,
    "used-after-free": `it was used after ${by} had freed it`,
    "given-freed": "it was already freed, or is not the caller's to give",
    unreleased: "it is fresh, nothing in C holds it, and the binding never releases it",
    "unreleased-reference": "it is a new reference, and it leaks",
    "not-taken": "C neither freed it nor took it over, so it leaks",
    "still-needed": `it was released while ${within} still pointed to it`,
    kept: `${within} still points to it after the call${isCell ? ", and it is a cell that the binding lets go of" : ""}`,
    "not-replaced": "C still points to the earlier one when the binding lets it go",
    overrun: `C wrote ${excess}${excess === 64 ? " or more" : ""} bytes past the end of ${isCell ? "a cell" : "a buffer"} of ${size}`,
  };
  return told[fault];
}

function setting({ function: name, assumed, at }: SlotTally, override: ParamOverride): Overrides {
  return {
    functions: { [name]: at === "result" ? { result: override } : { params: { [slotName(assumed, at)]: override } } },
  };
}

/** The likeliest of the functions that release its type, but for the one that did not. */
export function otherReleaser({ folder, slot }: SlotTally, but?: string): string | undefined {
  const others =
    folder.assumes.types[slot.type ?? "void"]?.releasers.filter((name) => name !== but && name !== slot.release) ?? [];
  const own = others.filter((name) => name !== "free");
  return own.length === 1 || slot.type ? own[0] : own.length === 0 ? others[0] : undefined;
}

function mendOf(tallied: SlotTally, note: FaultNote): Pick<Finding, "config" | "advice"> {
  const { slot, assumed, folder } = tallied;
  const type = folder.assumes.types[slot.type ?? "void"];
  const mend = (override: ParamOverride) => ({ config: setting(tallied, override) });
  const advise = (advice: string) => ({ config: undefined, advice });
  switch (note.fault) {
    case "freed-with-parent":
      return type?.independent
        ? { config: { classes: { [slot.type as string]: { independent: false } } } }
        : mend({ ownership: "borrowed" });
    case "argument": {
      const given = argumentOf(tallied, note);
      const line = given && configLine(setting(given, { ownership: "consumed" }));
      return {
        ...mend({ ownership: "borrowed" }),
        advice: line && `if the function may move it, as realloc does, write instead: ${line}`,
      };
    }
    case "wrong-releaser": {
      const release = otherReleaser(tallied, note.by);
      return mend(release ? { release } : { ownership: "unknown" });
    }
    case "freed":
    case "taken-over":
    case "freed-memory":
      return mend({ ownership: "consumed", ...keptOnFailure(tallied) });
    case "used-after-free":
      if (typeof note.holder === "number")
        return mend({ borrowedFrom: [assumed.params[note.holder]?.name ?? note.holder] });
      return advise(
        `no setting can tell the binding of that: do not use the object once ${note.by ?? "C"} has freed it`,
      );
    case "given-freed":
      return advise("no setting mends it: the program must not pass a pointer that is freed, or that it does not own");
    case "unreleased":
    case "unreleased-reference": {
      const release =
        slot.release ??
        (slot.type ? type?.releasers[0] : otherReleaser(tallied)) ??
        (note.isAllocated ? "free" : undefined);
      return release ? mend({ release }) : advise("no bound function releases it: `audit --fix` records it as unknown");
    }
    case "still-needed":
    case "kept":
      return mend(note.isCell ? { direction: "in", kept: true } : { kept: true });
    case "not-replaced":
      return { config: { functions: { [tallied.function]: { replaces: false } } } };
    case "overrun":
      if (note.isCell)
        return mend(
          slot.gives ? { direction: "in", as: "pointer" } : slot.takes ? { as: "pointer" } : { direction: "in" },
        );
      if (slot.counter === undefined) return advise("no length goes with it, so pass a longer array");
      return {
        ...mend({
          length: slot.counter === true ? false : /^\d/.test(slot.counter) ? Number(slot.counter) : slot.counter,
        }),
        advice: "or pass a longer array",
      };
    default:
      return mend({ ownership: "borrowed" });
  }
}
