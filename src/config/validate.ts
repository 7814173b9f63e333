import type { core } from "zod/mini";
import { type Diagnostic, InputError, type Place } from "../diagnostics.js";
import { didYouMean } from "../text/suggest.js";
import type { BindingOptions } from "./options.js";
import { bindingSchema, keysAt } from "./schema.js";

/** Finds a key in the text of a config file. */
export type Locate = (path: PropertyKey[]) => Place | undefined;

type Fault = Omit<Diagnostic, "severity">;

/** One binding or a list, as a list. `headers` may still be missing: a command line or an import can supply them. */
export function validateConfig(config: unknown, locate: Locate = () => undefined): Partial<BindingOptions>[] {
  const bindings: unknown[] = Array.isArray(config) ? config : [config];
  if (bindings.length === 0) throw new InputError({ message: "the config is an empty list", place: locate([]) });
  const faults = bindings.flatMap((binding) => {
    const issues = bindingSchema.safeParse(binding, { reportInput: true }).error?.issues ?? [];
    return issues.flatMap((issue) => describe(issue, [], locate));
  });
  if (faults.length > 0) throw new InputError(...faults);
  return bindings as Partial<BindingOptions>[];
}

function describe(issue: core.$ZodIssue, parent: PropertyKey[], locate: Locate): Fault[] {
  const path = [...parent, ...issue.path];
  if (issue.code === "unrecognized_keys") {
    const known = keysAt(path);
    return issue.keys.map((key) => ({
      message: `unknown option "${key}"${path.length > 0 ? ` in ${path.join(".")}` : ""}`,
      hint: didYouMean(key, known) ?? `the options here are ${known.join(", ")}`,
      place: locate([...path, key]),
    }));
  }
  if (issue.code === "invalid_union") {
    // An object with one bad key is better told by that key than by all the forms the option has.
    const within = issue.errors.flat().filter((each) => each.code === "unrecognized_keys" || isNamed(each));
    if (within.length > 0) return within.flatMap((each) => describe(each, path, locate));
  }
  const values = issue.code === "invalid_value" ? issue.values.map(String) : [];
  return [
    {
      message: `${path.join(".") || "a binding"} must be ${issue.message}, not ${show(issue.input)}`,
      hint: typeof issue.input === "string" ? didYouMean(issue.input, values) : undefined,
      place: locate(path),
    },
  ];
}

function isNamed({ path, message }: core.$ZodIssue): boolean {
  return typeof path[0] === "string" && !message.startsWith("Invalid");
}

function show(value: unknown): string {
  if (typeof value === "function") return "a function";
  if (value instanceof RegExp) return "a regular expression";
  if (typeof value !== "object" && typeof value !== "string") return String(value);
  try {
    return JSON.stringify(value).slice(0, 80);
  } catch {
    return "an object";
  }
}
