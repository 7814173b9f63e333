// Puts the findings together as a verdict on every pointer that crosses the boundary.

import { groupBy } from "../../group-by.js";
import type { Fn, Param, Site } from "../../read/model.js";
import { allocatesIfNull, reinitializes } from "../../read/signature/idioms.js";
import { calleeParam, mayTakeNull } from "../../read/signature/nullability.js";
import { decideFlagged } from "./arguments/flagged.js";
import { decideArgument, type Releasing } from "./arguments/index.js";
import { decideIndirect } from "./arguments/indirect.js";
import { pluralOf } from "./arguments/several.js";
import { decideByValue } from "./by-value.js";
import { configuredOutput } from "./config.js";
import type { Finding } from "./finding.js";
import type { FunctionOwnership, OwnershipModel, Release, Slot } from "./model.js";
import { initializerOf } from "./releasers/initializers.js";
import type { Library } from "./releasers/model.js";
import { describeType, trueReleasers } from "./releasers/summary.js";
import { outputSlot } from "./results/slot.js";

export function decideOutputs(fn: Fn, library: Library, findingOf: (site: Site) => Finding): FunctionOwnership {
  const configured = (param: Param | undefined) => param && library.overrides.param(param.fn.c, param.index).nullable;
  const { facts } = library;
  const isTested = ({ index }: Param): true | undefined =>
    facts.isEmpty
      ? undefined
      : (facts.seen(fn.c)?.params?.[index]?.nullTested ?? facts.of(fn.c)?.params?.[index]?.nullTested);
  const decided: FunctionOwnership = {
    result: undefined,
    params: fn.params.map(() => undefined),
    nullable: fn.params.map(
      (param) => configured(param) ?? configured(calleeParam(param)) ?? isTested(param) ?? mayTakeNull(param),
    ),
  };
  const initializes = initializerOf(fn, library);
  if (initializes) decided.initializes = initializes;
  for (const site of fn.outputs) {
    const finding = findingOf(site);
    const slot = outputSlot(site, finding, library);
    if (finding.wasLent && slot.release) slot.wasLent = true;
    const isLate = slot.release && site.handle && library.releasers(site.handle).isLate;
    if (isLate && !configuredOutput(site, library)) markLate(slot, fn);
    if (finding.nullable !== undefined) slot.nullable ??= finding.nullable;
    if (site.at === "result") decided.result = slot;
    else decided.params[site.at] = slot;
  }
  return decided;
}

/** A flag such as `free_user_data` is left unset, since that data may be JavaScript's. */
function markLate(slot: Slot, fn: Fn): void {
  const release = slot.release as Release;
  const args = release.args.map((arg) => (typeof arg === "object" && "constant" in arg ? { constant: 0n } : arg));
  slot.release = { ...release, args };
  slot.wasLent = true;
  if (reinitializes(fn) && !allocatesIfNull(fn)) slot.orArgument = true;
}

export function decideArguments(decided: Map<Fn, FunctionOwnership>, library: Library): OwnershipModel {
  const { api } = library;
  const releasing: Releasing = new Map();
  for (const type of api.handles)
    for (const { fn, subject } of trueReleasers(type, library)) releasing.set(fn, subject.at as number);
  const note = (release: Release | undefined) =>
    release?.function &&
    releasing.set(
      api.of(release.function),
      release.args.findIndex((arg) => typeof arg === "string"),
    );
  for (const { result, params, initializes } of decided.values()) {
    note(result?.release);
    note(initializes?.clear);
    for (const slot of params) note(slot?.release);
  }
  for (const [fn, verdicts] of decided) {
    const { params, nullable } = verdicts;
    for (const site of fn.inputs) {
      const slot = decideArgument(site, library, releasing);
      if (slot && nullable[site.at] !== undefined) slot.nullable = nullable[site.at];
      params[site.at] = slot;
    }
    decideIndirect(fn, verdicts, library);
    decideFlagged(fn, verdicts, library);
    if (pluralOf(fn, library) && params.every((slot) => slot?.ownership === "consumed")) verdicts.endsAll = true;
  }
  decideByValue(decided, library);
  const aliases = groupBy([...decided.keys()], ({ callee }) => (callee && releasing.has(callee) ? callee : undefined));
  return {
    api,
    facts: library.facts,
    functions: new Map([...decided].map(([fn, verdicts]) => [fn.c, verdicts])),
    handles: new Map(api.handles.map((type) => [type.c, describeType(type, library, aliases)])),
  };
}
