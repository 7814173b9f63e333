// The faults to plant in a tutorial. Those about ownership are derived from its verdicts, for every slot through which
// it passes a pointer. What the audit makes of a slot plays no part in that.
import { createHash } from "node:crypto";
import type { Kind } from "../../src/audit/findings.js";
import { type FolderTally, type SlotTally, slotName } from "../../src/audit/tally.js";
import type { FunctionOverride, ParamOverride } from "../../src/config/options.js";

export interface Flip {
  /** What is turned into what. */
  sort: string;
  function: string;
  /** As the config knows it, or `result`. */
  slot: string;
  planted: FunctionOverride;
  /** Of finding, where the fault must be named as that. */
  kind?: Kind;
  /** Stands in for the tutorial's program, which never comes near the fault. */
  program?: string;
}

/** Nearly every call has a borrowed argument, so of those a tutorial has only this many flipped, chosen by a hash. */
const MOST_BORROWED = 4;

export function derivedFlips({ slots }: FolderTally): Flip[] {
  const used = [...slots.values()].filter(({ sights }) => sights.has("given"));
  const all = used.flatMap(flipsOf).sort((a, b) => (hashOf(a) < hashOf(b) ? -1 : 1));
  const isCommon = ({ sort }: Flip): boolean => sort === "borrowed argument to consumed";
  return [...all.filter((flip) => !isCommon(flip)), ...all.filter(isCommon).slice(0, MOST_BORROWED)];
}

function hashOf({ function: name, slot }: Flip): string {
  return createHash("sha1").update(`${name} ${slot}`).digest("hex");
}

function flipsOf({ folder, function: name, assumed, at, slot, sights }: SlotTally): Flip[] {
  const key = slotName(assumed, at);
  const flip = (sort: string, setting: ParamOverride): Flip => ({
    sort,
    function: name,
    slot: key,
    planted: at === "result" ? { result: setting } : { params: { [key]: setting } },
  });
  const [releaser] = folder.assumes.types[slot.type ?? "void"]?.releasers ?? [];
  if (slot.gives === "owned") {
    const wrong =
      slot.type && !slot.byValue && slot.release !== "free" ? [flip("wrong releaser", { release: "free" })] : [];
    return [flip("owned to borrowed", { ownership: "borrowed" }), ...wrong];
  }
  if (slot.gives === "borrowed")
    return slot.byValue ? [] : [flip("borrowed to owned", { release: releaser ?? "free" })];
  if (!slot.takes || slot.does || !sights.has("claimed")) return [];
  return slot.takes === "borrowed"
    ? [flip("borrowed argument to consumed", { ownership: "consumed" })]
    : [flip("consumed to borrowed", { ownership: "borrowed" })];
}
