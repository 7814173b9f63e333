// The libraries of a binding for one target. Learning needs them before inference and writing after it, so each step is done once.
import type { CModel } from "../c/model.js";
import type { Binding } from "../config/binding.js";
import { shimSource } from "../emit/shim.js";
import type { Bindings } from "../infer/bindings/model.js";
import { checkAgreement } from "./agreement.js";
import type { Declarations, Listener } from "./analyze.js";
import { type LibraryPlan, planLibraries } from "./library/index.js";
import { portable } from "./native/commands.js";
import { requireCompiler } from "./native/compiler.js";
import { buildLibrary, type NativeLibrary } from "./native/index.js";

/** All that a library depends on. Neither facts nor overrides are part of it. */
export type Buildable = Declarations & { bindings: Pick<Bindings, "shimmed"> };

/** A model lasts for one run, so the step is done once in each. */
export function oncePerModel<Rest extends unknown[], T>(
  step: (binding: Binding, from: Buildable, ...rest: Rest) => T,
): (binding: Binding, from: Buildable, ...rest: Rest) => T {
  const done = new WeakMap<CModel, T>();
  return (binding, from, ...rest) => {
    if (!done.has(from.model)) done.set(from.model, step(binding, from, ...rest));
    return done.get(from.model) as T;
  };
}

export const libraryPlan: (binding: Binding, from: Buildable) => LibraryPlan = oncePerModel((binding, from) =>
  planLibraries(binding, from, from.bindings.shimmed.size > 0),
);

/** Undefined where nothing has to be compiled. The compiler has started by the time that it returns. */
export const compiledLibrary: (
  binding: Binding,
  from: Buildable,
  listener: Listener,
) => Promise<NativeLibrary | undefined> = oncePerModel(async (binding, from, { warn }: Listener) => {
  const { model, bindings, request, roots } = from;
  const { built, link } = libraryPlan(binding, from);
  if (!built) return undefined;
  const shim = shimSource(
    bindings,
    roots.map((root) => portable(root, binding.cwd)),
  );
  const compiler = requireCompiler(model.target, binding.cc);
  if (compiler.target.triple !== model.target.triple) checkAgreement(binding, model, compiler.target, warn);
  return buildLibrary({ request, compiler, roots, sources: binding.sources, shim, link }, binding.out);
});
