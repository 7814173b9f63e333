import type { CModel } from "../../c/model.js";
import { callbackOf } from "../../c/types.js";
import type { Overrides } from "../../config/options.js";
import type { Bindings } from "../bindings/index.js";
import { resolveOverrides } from "../overrides.js";
import type { OwnershipModel } from "../ownership/model.js";
import { isVisible, planCall } from "./call.js";
import { markCallingBack } from "./calling-back.js";
import { checkOverrides } from "./check-overrides.js";
import { findClasses } from "./classes.js";
import { chooseConstructors } from "./constructors.js";
import type { Context, Library } from "./context.js";
import { findEnums } from "./enums.js";
import { findErrorConvention } from "./errors/convention.js";
import { fieldsOf } from "./fields.js";
import { pairListeners } from "./listeners.js";
import { placeCalls } from "./members.js";
import type { Call, CallbackMaker, Facade, FacadeClass, FacadeConstant } from "./model.js";
import { nameEverything } from "./names/index.js";
import { findPrefixes } from "./names/prefix.js";
import { canBeClosure, closureRole } from "./roles/closure.js";
import { publicFunctions, withoutReleasers } from "./visible.js";

export function inferFacade(model: CModel, bindings: Bindings, ownership: OwnershipModel, options: Overrides): Facade {
  const shown = publicFunctions(bindings.functions);
  const library: Library = {
    model,
    ownership,
    views: bindings.views,
    overrides: resolveOverrides(model, options),
    prefixes: findPrefixes(model, shown, options.prefix),
    functions: new Map(bindings.functions.map((fn) => [fn.name, fn])),
    constants: exportedConstants(model),
  };
  const { classes, claims } = findClasses(library, shown);
  const context: Context = {
    ...library,
    classes,
    enums: findEnums(library, options.names ?? {}),
    errors: findErrorConvention(library, options.errors),
  };
  const calls = withoutReleasers(shown, ownership).map((fn) => planCall(fn, context));
  checkOverrides(bindings.functions, calls, options.functions ?? {});
  const facade: Facade = {
    bindings,
    classes: [...classes.values()],
    functions: placeCalls(calls, context),
    enums: context.enums.all,
    constants: looseConstants(model, context),
    callbackMakers: callbackMakers(calls, context),
  };
  for (const each of facade.classes) each.fields = fieldsOf(each, context);
  chooseConstructors(facade.classes, calls, context);
  pairListeners(calls);
  markCallingBack(calls);
  nameEverything(facade, claims, context, options.names ?? {});
  for (const each of facade.classes) findIterator(each);
  return facade;
}

/** A macro hides an enumerator of its name. */
function exportedConstants(model: CModel): Map<string, bigint | undefined> {
  const enumerators = model.enums.filter(({ own }) => own).flatMap((each) => each.enumerators);
  const values = new Map<string, bigint | undefined>();
  for (const { name, value } of enumerators) values.set(name, value);
  for (const { name, value } of model.constants) values.set(name, value.kind === "integer" ? value.value : undefined);
  return values;
}

/** Every constant but the members of C enums, which are reached through their enum. */
function looseConstants(model: CModel, { enums, constants }: Context): FacadeConstant[] {
  const inEnums = new Set([...enums.byEnum.values()].flatMap(({ members }) => members.map(({ source }) => source)));
  const all = [...model.enums.flatMap(({ enumerators }) => enumerators), ...model.constants];
  const byName = new Map(
    all.filter(({ name }) => constants.has(name) && !inEnums.has(name)).map((each) => [each.name, each]),
  );
  return [...byName.values()].map((source) => ({ name: "", source }));
}

function callbackMakers(calls: Call[], context: Context): CallbackMaker[] {
  if (!calls.some((call) => call.function.type.variadic && call.keeping)) return [];
  const taken = new Set(calls.flatMap((call) => call.function.type.params.map(({ type }) => callbackOf(type))));
  return context.model.typedefs
    .filter(
      ({ own, name, type }) =>
        own &&
        /^[^_].*(callback|cb|func|handler)/i.test(name) &&
        canBeClosure(callbackOf(type), context) &&
        !taken.has(callbackOf(type)),
    )
    .map((typedef) => ({
      name: "",
      typedef,
      role: closureRole(typedef.type, { kept: true, nullable: false }, context),
    }));
}

/** A `next()` that takes nothing and gives null at the end makes its class iterable. */
function findIterator(owner: FacadeClass): void {
  const next = owner.members.find(({ kind, name }) => kind === "method" && name === "next");
  if (!next || next.call.params.filter(({ role }) => isVisible(role)).length > 1) return;
  const { nothing, result, params } = next.call;
  const onlyResult = !params.some(({ role }) => role.kind === "out" || role.kind === "outStruct");
  // A node's `next()` gives the same neighbour every time.
  const advances =
    result && "nullable" in result && result.nullable && !(result.kind === "handle" && result.class === owner);
  if (nothing || (onlyResult && advances && /iter|walk|cursor|reader|scanner/i.test(owner.name))) owner.next = next;
}
