// The passes of inference, in their order. Each uses only what those before it have settled.

import type { CFunction, CModel } from "../c/model.js";
import type { Overrides } from "../config/options.js";
import type { Warn } from "../diagnostics.js";
import { type KnownFacts, NO_FACTS } from "../facts/known.js";
import { flatMapped } from "../flat-mapped.js";
import { readApi } from "../read/api.js";
import type { Api, Site } from "../read/model.js";
import { publicFunctions } from "../read/names/conventions.js";
import { findPrefixes } from "../read/names/prefix.js";
import type { Bindings } from "./bindings/model.js";
import { addMembers, planClosers } from "./facade/additions.js";
import { markWaysBack } from "./facade/back-pointers.js";
import { markCallingBack } from "./facade/calling-back.js";
import { checkClasses } from "./facade/check-effects.js";
import { checkOverrides } from "./facade/check-overrides.js";
import { findClasses } from "./facade/classes.js";
import { checkCallbacks, settleFieldClosures, settleMaker } from "./facade/closure-arguments.js";
import { chooseConstructors } from "./facade/constructors.js";
import type { Context } from "./facade/context.js";
import { findDisguised } from "./facade/disguised/index.js";
import { findEnums } from "./facade/enums.js";
import { findErrorConvention } from "./facade/errors/convention.js";
import { callbackMakers, exportedConstants, findIterator, looseConstants } from "./facade/extras.js";
import { markLinks } from "./facade/field-links.js";
import { findRepointed } from "./facade/field-owning.js";
import { fieldsOf } from "./facade/fields.js";
import { planForms } from "./facade/forms/index.js";
import { markFreedParts } from "./facade/freed-parts.js";
import { decideHanding } from "./facade/handing.js";
import { addInitializersInPlace } from "./facade/in-place.js";
import { applyFacts, withFacts } from "./facade/learnt/index.js";
import { markLegacy } from "./facade/legacy.js";
import type { Library } from "./facade/library.js";
import { pairListeners } from "./facade/listeners.js";
import { placeCalls } from "./facade/members.js";
import type { Call, Facade } from "./facade/model.js";
import { nameEverything } from "./facade/names/index.js";
import { mendNames } from "./facade/names/mend.js";
import { addSubjectMethods, findSubjects } from "./facade/names/subjects.js";
import { markReadied } from "./facade/readied.js";
import { addFieldCalls } from "./facade/tables.js";
import { withoutReleasers } from "./facade/visible.js";
import { type ResolvedOverrides, resolveOverrides } from "./overrides.js";
import { configuredAsOut, configuredOutput } from "./ownership/config.js";
import { doubt } from "./ownership/doubts/index.js";
import type { Finding } from "./ownership/finding.js";
import { withLearntOutput } from "./ownership/learnt/outputs.js";
import type { OwnershipModel } from "./ownership/model.js";
import { findReleasers } from "./ownership/releasers/index.js";
import { annotatedOutput } from "./ownership/results/annotated.js";
import { behindMacro, guessOutput } from "./ownership/results/index.js";
import { withSeenOutput } from "./ownership/seen.js";
import { warnOfLostOwners } from "./ownership/side-effects.js";
import { surveyLibrary } from "./ownership/survey.js";
import { decideArguments, decideOutputs } from "./ownership/verdicts.js";

export function inferOwnership(
  model: CModel,
  bound: CFunction[],
  options: Overrides,
  known: KnownFacts = NO_FACTS,
): OwnershipModel {
  const overrides = resolveOverrides(model, options);
  // 1. Read each declaration.
  const api = readApi(model, bound, (fn, index) => configuredAsOut(overrides.param(fn, index)));
  const ownership = decideOwnership(api, bound, overrides, known);
  if (known.isEmpty) return ownership;
  let plain: OwnershipModel | undefined;
  ownership.byHeader = () => (plain ??= decideOwnership(api, bound, overrides, NO_FACTS));
  return ownership;
}

/** The header's verdicts as they would be if `direction` had made no output. */
function undirected({ api, functions }: OwnershipModel, overrides: ResolvedOverrides): OwnershipModel {
  const bound = [...functions.keys()];
  const isOut = (fn: CFunction, index: number): boolean | undefined => {
    const { direction, ...others } = overrides.param(fn, index);
    return direction && direction !== "out" ? false : configuredAsOut(others);
  };
  return decideOwnership(readApi(api.model, bound, isOut), bound, overrides, NO_FACTS);
}

function decideOwnership(
  api: Api,
  bound: CFunction[],
  overrides: ResolvedOverrides,
  known: KnownFacts,
): OwnershipModel {
  // 2. Survey the library.
  const survey = surveyLibrary(api, overrides, known);
  // 3. Find the releasers.
  const library = findReleasers(survey);
  // 4. Decide each output: by the config, then by facts, then by annotations. Failing those, guess, and doubt the guess.
  const findingOf = (site: Site): Finding => {
    const real = behindMacro(site);
    const configured = configuredOutput(site, library) ?? configuredOutput(real, library);
    if (configured) return configured;
    const declared = annotatedOutput(real, library) ?? doubt(real, guessOutput(real, library), library);
    return withSeenOutput(real, library, withLearntOutput(real, library, declared));
  };
  const outputs = new Map(bound.map(api.of).map((fn) => [fn, decideOutputs(fn, library, findingOf)]));
  // 5. Decide each argument, by the same order of evidence. Whatever releases an output consumes its argument.
  return decideArguments(outputs, library);
}

export function inferFacade(
  model: CModel,
  bindings: Bindings,
  informed: OwnershipModel,
  options: Overrides,
  warn: Warn = () => {},
): Facade {
  // Facts come in only once all is named, so that they move nothing.
  const ownership = informed.byHeader?.() ?? informed;
  // 6. Find what holds for the whole library: its prefix, classes, enums and way of reporting errors.
  const shown = publicFunctions(bindings.functions);
  const library: Library = {
    model,
    ownership,
    views: bindings.views,
    definedNames: bindings.definedNames,
    overrides: resolveOverrides(model, options),
    prefixes: findPrefixes(model, shown, options.prefix),
    functions: new Map(bindings.functions.map((fn) => [fn.name, fn])),
    constants: exportedConstants(model),
  };
  const { classes, claims } = findClasses(library, shown);
  const enums = findEnums(library, options.names ?? {});
  const context: Context = { ...library, classes, enums, errors: findErrorConvention(library, options.errors) };
  // 7. Give each function's parameters their roles, and say how it fails and what it keeps.
  const planned = withoutReleasers(shown, ownership).map((fn) => planForms(fn, context));
  for (const call of planned) decideHanding(call, context);
  const closers = planClosers(context);
  const corrected = (call: Call): Call => (informed === ownership ? call : withFacts(call, informed, context));
  checkOverrides(bindings.functions, [...planned, ...closers], options.functions ?? {}, warn, corrected);
  const { calls, ...disguised } = findDisguised(shown, planned, context);
  // 8. Put calls and fields in their classes.
  const facade: Facade = {
    bindings,
    classes: [...classes.values(), ...disguised.classes],
    functions: placeCalls(calls, context),
    enums: enums.all,
    constants: looseConstants(model, context),
    callbackMakers: callbackMakers(calls, context),
  };
  for (const each of facade.classes) each.fields = fieldsOf(each, context);
  markLinks(facade.classes, context);
  for (const each of facade.classes) settleFieldClosures(each, context);
  for (const each of facade.callbackMakers) settleMaker(each, context);
  checkCallbacks(options.callbacks, context);
  chooseConstructors(facade.classes, calls, context);
  // 9. Relate calls to one another.
  const related = [...calls, ...disguised.added, ...flatMapped(calls, ({ former }) => former?.call ?? [])];
  pairListeners(related);
  markCallingBack(related);
  markWaysBack(related);
  markReadied(related, facade.classes, context);
  findRepointed(facade, related, context);
  // 10. Name everything as it was released, and then better where that left a shared piece on it.
  nameEverything(facade, { ...claims, last: disguised.claims }, context, options.names ?? {});
  for (const each of facade.classes) findIterator(each);
  const subjects = findSubjects(facade, context);
  const mending = mendNames(facade, subjects, context, options.names ?? {});
  // 11. Correct what the calls do by the facts.
  if (informed !== ownership) applyFacts(facade, informed, context);
  // 12. Add the members that must displace no other.
  addFieldCalls(facade, addMembers(facade, closers, context), context);
  addSubjectMethods(facade, subjects, mending, context);
  markFreedParts(facade, context);
  addInitializersInPlace(facade, informed.facts, context);
  markLegacy(facade);
  checkClasses(facade, options.classes, warn);
  if (options.functions)
    warnOfLostOwners(ownership, library.overrides, () => undirected(ownership, library.overrides), warn);
  return facade;
}
