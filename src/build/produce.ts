import { basename } from "node:path";
import type { Binding } from "../config/binding.js";
import { emit } from "../emit/index.js";
import type { Analysis, Listener } from "./analyze.js";
import { compiledLibrary, libraryPlan } from "./libraries-once.js";
import { isHost } from "./library/installed.js";
import { librarySpec } from "./library/spec.js";
import { encoded, type Files } from "./output.js";

export interface Product {
  files: Files;
  /** The libraries that the code opens by a path from the output folder. */
  bundledLibraries: string[];
  missingLibraries: string[];
  unbuiltTargets: string[];
  /** Files that are no input, though another result may come once they change. */
  awaited?: string[];
  /** The sources and libraries that were read, or looked for. */
  inputs: string[];
}

/** Makes the text and the native library of an output folder, in memory. */
export async function produce(binding: Binding, analysis: Analysis, listener: Listener): Promise<Product> {
  const { model, bindings, facade } = analysis;
  const { format } = binding;
  const plan = libraryPlan(binding, analysis);
  listener.progress?.(plan.built ? "compiling the library and writing code" : "writing code");

  // The compiler is started first: it runs in processes of its own while the text is made.
  const building = compiledLibrary(binding, analysis, listener);
  const library = librarySpec(binding, plan, model.target);
  const emitting = emit([{ bindings, facade, library }], format, binding);
  await Promise.allSettled([building, emitting]);

  const files: Files = new Map([...(await emitting)].map(([name, text]) => [name, encoded(text)]));
  const native = await building;
  if (native)
    files.set(basename(plan.built?.relativePath ?? ""), { bytes: Buffer.from(native.base64, "base64"), isText: false });
  for (const warning of native?.warnings ?? []) listener.warn(warning);
  // Elsewhere the system's libraries are not files that can be listed.
  const canTell = isHost(model.target) && model.target.os === "linux" && bindings.functions.length > 0;
  return {
    files,
    bundledLibraries: [plan.built, ...plan.existing].flatMap((each) => each?.relativePath ?? []),
    missingLibraries: canTell ? plan.existing.flatMap(({ name, path }) => (path ? [] : name)) : [],
    unbuiltTargets: [],
    inputs: [...(native?.inputs ?? []), ...plan.inputs],
  };
}
