// Settings for many functions at once that acted on none. Each gets a warning, as such a config is still valid.

import type { FunctionOverride, Overrides } from "../../config/options.js";
import type { Diagnostic } from "../../diagnostics.js";
import { globMatcher, isGlob } from "../../text/glob.js";
import { paramIndex } from "../overrides.js";
import { faultsOfCall } from "./check-overrides.js";
import type { Call, Facade } from "./model.js";

type Warning = Omit<Diagnostic, "severity">;

export function idleSettings(facade: Facade, { functions = {}, prefix, errors }: Overrides): Warning[] {
  const globs = Object.entries(functions).filter(([key]) => isGlob(key));
  if (globs.length === 0 && prefix === undefined && !errors) return [];
  const members = [...facade.functions, ...facade.classes.flatMap((each) => each.members)];
  const calls = [...new Set(members.map(({ call }) => call))];
  return [
    ...globs.flatMap(([key, override]) => idleUnderGlob(key, override, calls, functions)),
    ...idlePrefixes([prefix ?? []].flat(), facade),
    ...(errors ? idleErrors(errors, calls, functions) : []),
  ];
}

function idle(cause: string, ...configPath: string[]): Warning {
  return {
    message: `${configPath.join(".")} in the config has no effect: ${cause}`,
    configPath,
    hint: "Remove it, or set it on something that it applies to.",
  };
}

function idleUnderGlob(key: string, override: FunctionOverride, calls: Call[], all: object): Warning[] {
  const matches = globMatcher([key]);
  // An exact name may overrule the glob, and is checked by itself.
  const matched = calls.filter(({ function: { name } }) => matches(name) && !Object.hasOwn(all, name));
  const has = (call: Call, param: string): boolean => paramIndex(call.function, param) !== undefined;
  const faults = matched.map((call) => {
    const params = Object.entries(override.params ?? {}).filter(([param]) => has(call, param));
    return new Map(
      faultsOfCall(call, { ...override, params: Object.fromEntries(params) }).map(([setting, cause]) => [
        setting,
        cause,
      ]),
    );
  });
  return [...new Map(faults.flatMap((each) => [...each]))].flatMap(([setting, cause]) => {
    const param = Object.keys(override.params ?? {}).find((each) => setting.startsWith(`params.${each}.`));
    const acts = matched.some((call, at) => !faults[at]?.has(setting) && (param === undefined || has(call, param)));
    return acts ? [] : idle(`in each function that matches, ${cause}`, "functions", key, ...setting.split("."));
  });
}

function idlePrefixes(prefixes: string[], { bindings: { model } }: Facade): Warning[] {
  const enumerators = model.enums.flatMap((each) => each.enumerators);
  const declared = [model.functions, model.typedefs, model.records, model.enums, model.constants, enumerators].flat();
  const names = declared.map(({ name }) => name.toLowerCase());
  return prefixes
    .filter((prefix) => !names.some((name) => name.startsWith(prefix.toLowerCase())))
    .map((prefix) => idle(`no name starts with ${prefix}`, "prefix"));
}

function idleErrors(
  { fails, message }: Exclude<Overrides["errors"], false | undefined>,
  calls: Call[],
  functions: Record<string, FunctionOverride>,
): Warning[] {
  const warnings: Warning[] = [];
  if (fails && !calls.some((call) => call.failure?.test && functions[call.function.name]?.fails === undefined))
    warnings.push(idle("no function is taken to give a status; set `fails` on those that do", "errors", "fails"));
  const steps = calls.flatMap(({ failure }) => failure?.messages.flatMap(({ path }) => path?.steps ?? []) ?? []);
  if (message !== undefined && !steps.some((step) => "function" in step && step.function.name === message))
    warnings.push(idle(`no call that throws has anything to give ${message}`, "errors", "message"));
  return warnings;
}
