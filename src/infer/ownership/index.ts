// Works out, for every pointer that crosses the boundary, who has to release it and with what.

import type { CFunction, CModel } from "../../c/model.js";
import type { Overrides } from "../../config/options.js";
import { groupBy } from "../../group-by.js";

import { resolveOverrides } from "../overrides.js";
import { decideArgument, type Releasing } from "./arguments/index.js";
import { trueReleasers } from "./arguments/released.js";
import { defaultClear, initializerOf } from "./init-clear.js";
import { type Library, surveyLibrary } from "./library.js";
import type { FunctionOwnership, HandleOwnership, HandleType, OwnershipModel, Release } from "./model.js";
import { nullableOutput, nullableParam } from "./nullability.js";
import { callOf, LIBC_FREE } from "./releasers/call.js";
import { isManyTypes } from "./releasers/choose.js";
import { topicOf } from "./releasers/ending.js";
import { decideOutput } from "./results/index.js";

export function inferOwnership(model: CModel, bound: CFunction[], overrides: Overrides): OwnershipModel {
  const library = surveyLibrary(model, bound, resolveOverrides(model, overrides));
  const functions = new Map(bound.map((fn) => [fn, decideOutputs(fn, library)]));

  // Whatever releases an output consumes its argument, so arguments are decided last.
  const releasing: Releasing = new Map();
  for (const type of library.api.types.keys()) {
    for (const { subject } of trueReleasers(type, library)) releasing.set(subject.fn, subject.at as number);
  }
  const note = (release: Release | undefined) =>
    release?.function && releasing.set(release.function, releasedParam(release));
  for (const { result, params, initializes } of functions.values()) {
    note(result?.release);
    note(initializes?.clear);
    for (const slot of params) note(slot?.release);
  }
  for (const [fn, { params, nullable }] of functions) {
    for (const site of library.api.signature(fn).inputs) {
      const index = site.at as number;
      const slot = decideArgument(site, library, releasing);
      if (slot && nullable[index] !== undefined) slot.nullable = nullable[index];
      params[index] = slot;
    }
  }

  const aliases = groupBy(bound, ({ call }) => (call && releasing.has(call.callee) ? call.callee : undefined));
  const handles = new Map([...library.api.types.keys()].map((type) => [type, describeType(type, library, aliases)]));
  return { functions, handles };
}

function releasedParam({ args }: Release): number {
  return args.findIndex((arg) => typeof arg === "string");
}

function decideOutputs(fn: CFunction, library: Library): FunctionOwnership {
  const initializes = initializerOf(fn, library);
  const decided: FunctionOwnership = {
    result: undefined,
    params: fn.type.params.map(() => undefined),
    nullable: fn.type.params.map((_, index) => nullableParam(fn, index, library)),
  };
  if (initializes) decided.initializes = initializes;
  for (const site of library.api.signature(fn).outputs) {
    const nullable = nullableOutput(site, library);
    const slot = decideOutput(site, library);
    if (nullable !== undefined) slot.nullable = nullable;
    if (site.at === "result") decided.result = slot;
    else decided.params[site.at] = slot;
  }
  return decided;
}

function describeType(type: HandleType, library: Library, aliases: Map<CFunction, CFunction[]>): HandleOwnership {
  const { api } = library;
  const { release: candidates, clear, ref, doubts, libc } = library.releasers(type);
  const peers = candidates.filter(({ rank }) => rank === candidates[0]?.rank);
  const best = peers.find(({ subject }) => api.bound.has(subject.fn));
  const hasFamilies =
    best && topicOf(best).length > 0 && peers.some((each) => topicOf(each).join() !== topicOf(best).join());
  const release = libc
    ? LIBC_FREE
    : best && !hasFamilies && !isManyTypes(peers)
      ? callOf(best, undefined, api)
      : undefined;
  const releasers = trueReleasers(type, library)
    .flatMap(({ subject }) => (subject.handle ? [subject.fn] : []))
    .filter((fn) => api.signature(fn).outputs.length === 0)
    .flatMap((fn) => [fn, ...(aliases.get(fn) ?? [])]);
  return {
    release,
    releasers: [...new Set(releasers)].filter((fn) => api.bound.has(fn)),
    clear: defaultClear(type, library),
    ref: ref && api.bound.has(ref) ? ref : undefined,
    evidence: [...[best ?? candidates[0], clear[0]].flatMap((each) => each?.because ?? []), ...doubts],
  };
}
