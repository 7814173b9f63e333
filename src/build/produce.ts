import { basename } from "node:path";
import type { Binding } from "../config/binding.js";
import { emit } from "../emit/index.js";
import { shimSource } from "../emit/shim.js";
import { checkAgreement } from "./agreement.js";
import type { Analysis, Listener } from "./analyze.js";
import { planLibraries } from "./library/index.js";
import { isHost } from "./library/installed.js";
import { librarySpec } from "./library/spec.js";
import { portable } from "./native/commands.js";
import { requireCompiler } from "./native/compiler.js";
import { buildLibrary } from "./native/index.js";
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
export async function produce(binding: Binding, analysis: Analysis, { warn, progress }: Listener): Promise<Product> {
  const { model, bindings, facade, request, roots } = analysis;
  const { cc, cwd, format, sources } = binding;
  const includes = roots.map((root) => portable(root, cwd));
  const shim = shimSource(bindings, includes);
  const plan = planLibraries(binding, analysis, shim !== undefined);
  progress?.(plan.built ? "compiling the library and writing code" : "writing code");

  // The compiler is started first: it runs in processes of its own while the text is made.
  const compiler = plan.built && requireCompiler(model.target, cc);
  if (compiler && compiler.target.triple !== model.target.triple) checkAgreement(binding, model, compiler.target, warn);
  const building = compiler && buildLibrary({ request, compiler, roots, sources, shim, link: plan.link }, binding.out);
  const library = librarySpec(binding, plan, model.target);
  const emitting = emit([{ bindings, facade, library }], format);
  await Promise.allSettled([building, emitting]);

  const files: Files = new Map([...(await emitting)].map(([name, text]) => [name, encoded(text)]));
  const native = await building;
  if (native)
    files.set(basename(plan.built?.relativePath ?? ""), { bytes: Buffer.from(native.base64, "base64"), isText: false });
  for (const warning of native?.warnings ?? []) warn(warning);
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
