import type { Binding } from "../../config/binding.js";
import { bindingFor } from "../../config/targets.js";
import { InputError } from "../../diagnostics.js";
import { emit } from "../../emit/index.js";
import { checkAgreement } from "../agreement.js";
import type { Analysis, Listener } from "../analyze.js";
import { isThisSystem } from "../native/compiler.js";
import { encoded, type Files } from "../output.js";
import type { Product } from "../produce.js";
import { defaultLibraries, portableSpec } from "./libraries.js";
import { checkPortableSources, type Prebuilt, prebuilt } from "./prebuilt.js";

/** Makes the text and the native libraries of a folder for several targets, in memory. */
export async function produceForTargets(
  binding: Binding,
  analyses: Analysis[],
  listener: Listener,
  check: boolean,
): Promise<Product> {
  checkPortableSources(binding);
  const local = analyses.find(({ model }) => isThisSystem(model.target))?.model;
  if (local) checkAgreement(bindingFor(binding, local.target), local, local.target, listener.warn);
  const built: Prebuilt[] = [];
  for (const analysis of analyses) {
    const library = await prebuilt(binding, analysis, listener, check);
    if (library) built.push(library);
  }

  listener.progress?.("writing code");
  const defaults = defaultLibraries(binding, analyses, listener.warn);
  const emitted = analyses.map((each) => ({ ...each, library: portableSpec(binding, each, defaults) }));
  const files: Files = new Map(
    [...(await emit(emitted, binding.format, binding))].map(([name, text]) => [name, encoded(text)]),
  );
  for (const { file, bytes } of built) files.set(file, bytes && { bytes, isText: false });
  const unbuilt = built.filter(({ bytes }) => !bytes);
  if (binding.strict && check && unbuilt.length > 0) {
    throw new InputError({
      message: `there is no library for ${unbuilt.map(({ target }) => target.triple).join(", ")}`,
      hint: "generate on such a machine, or with a compiler for it",
    });
  }
  const candidates = emitted.flatMap(({ library }) => library.libraries.flatMap((each) => each.candidates));
  const isBundled = (path: string): boolean =>
    path.startsWith(".") && !unbuilt.some(({ file }) => path === `./${file}`);
  return {
    files,
    bundledLibraries: [...new Set(candidates.filter(isBundled))],
    missingLibraries: [],
    unbuiltTargets: unbuilt.map(({ target }) => target.triple),
    awaited: built.flatMap(({ awaited = [] }) => awaited),
    inputs: built.flatMap(({ inputs }) => inputs),
  };
}
