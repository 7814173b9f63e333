// The slots whose ownership could not be worked out, each with the config line that would settle it.
import type { CFunction } from "../c/model.js";
import type { Diagnostic } from "../diagnostics.js";
import type { OwnershipModel, Slot } from "../infer/ownership/model.js";

export interface Unknown {
  function: CFunction;
  at: number | "result";
  slot: Slot;
  /** Entries for the config's `functions`, one for each answer. */
  settings: { when: string; line: string }[];
}

export function slotsOf(ownership: OwnershipModel): Omit<Unknown, "settings">[] {
  return [...ownership.functions].flatMap(([fn, { result, params, byValue }]) =>
    [result, ...params].flatMap((ofPointer, index) => {
      const at = index === 0 ? ("result" as const) : index - 1;
      const slot = ofPointer ?? byValue?.get(at);
      return slot ? [{ function: fn, at, slot }] : [];
    }),
  );
}

export function unknownsOf(ownership: OwnershipModel): Unknown[] {
  return slotsOf(ownership)
    .filter(({ slot }) => slot.ownership === "unknown")
    .map((each) => ({ ...each, settings: settingsFor(each) }));
}

export function countUnknown(ownership: OwnershipModel): number {
  let count = 0;
  const add = (slot: Slot | undefined): void => {
    if (slot?.ownership === "unknown") count++;
  };
  for (const { result, params, byValue } of ownership.functions.values()) {
    add(result);
    params.forEach(add);
    byValue?.forEach(add);
  }
  return count;
}

/** What `--strict` reports. */
export function unknownDiagnostics(ownership: OwnershipModel): Omit<Diagnostic, "severity">[] {
  return unknownsOf(ownership).map(({ function: fn, at, slot, settings }) => ({
    message: `ownership of ${at === "result" ? "the result" : `parameter ${slotName(fn, at)}`} of ${fn.name} is unknown: ${slot.evidence[0]}`,
    place: fn.place,
    hint: [
      "Add one of these to `functions` in the config:",
      ...settings.map(({ when, line }) => `  ${line} // ${when}`),
    ].join("\n"),
    strict: !isOnlyLearnt({ function: fn, at, slot }, ownership),
  }));
}

/** As the config knows it. */
export function slotName(fn: CFunction, at: Unknown["at"]): string {
  return at === "result" ? at : (fn.type.params[at]?.name ?? String(at));
}

/** A function for its result, or `function(parameter)`. */
export function slotLabel(fn: CFunction, at: Unknown["at"]): string {
  return at === "result" ? fn.name : `${fn.name}(${slotName(fn, at)})`;
}

/** Facts that a run has learnt by itself must not fail a build that passed. */
function isOnlyLearnt({ function: fn, at }: Omit<Unknown, "settings">, { facts, byHeader }: OwnershipModel): boolean {
  if (facts.isAccepted(fn, at) || !facts.of(fn)) return false;
  const { result, params, byValue } = byHeader?.().functions.get(fn) ?? {};
  return ((at === "result" ? result : params?.[at]) ?? byValue?.get(at))?.ownership !== "unknown";
}

function settingsFor({ function: fn, at, slot }: Omit<Unknown, "settings">): Unknown["settings"] {
  const line = (setting: string) =>
    `${fn.name}: { ${at === "result" ? `result: { ${setting} }` : `params: { ${slotName(fn, at)}: { ${setting} } }`} },`;
  if (at !== "result" && !slot.out) {
    return [
      { when: "if the function takes it over", line: line('ownership: "consumed"') },
      { when: "if it stays the caller's", line: line('ownership: "borrowed"') },
    ];
  }
  return [
    {
      when: `if the caller must release it${slot.likelyRelease ? "" : ", here with the C library's free"}`,
      line: line(`release: "${slot.likelyRelease ?? "free"}"`),
    },
    { when: "if the library keeps it", line: line('ownership: "borrowed"') },
  ];
}
