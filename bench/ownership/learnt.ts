// Scores one library three ways: by its header alone, after a run that learns by itself, and after `gen-facade learn`.
import { readDeclarations } from "../../src/build/analyze.js";
import { findCode } from "../../src/build/facts/code.js";
import { learnable } from "../../src/build/facts/learning.js";
import { factsOf } from "../../src/facts/known.js";
import { planBindings } from "../../src/infer/bindings/index.js";
import { inferOwnership } from "../../src/infer/index.js";
import { learn } from "../../src/learn/index.js";
import { bindingOf, compareWithLabels, type Library, labelsOf, type Tally } from "./measure.js";

export interface Answers {
  outputs: number;
  /** Labelled outputs of which the code says nothing. */
  silentOutputs: number;
  arguments: number;
  silentArguments: number;
}

export interface Learnt {
  header: Tally;
  ordinary: Tally;
  accepted: Tally;
  answers: Answers;
}

export async function measureLearnt(set: string, library: Library): Promise<Learnt> {
  const listener = { warn: () => {} };
  const binding = bindingOf(library);
  const declarations = readDeclarations(binding, listener);
  const { model } = declarations;
  const { libraries, findDependency } = await findCode(binding, declarations, listener, true);
  const functions = learnable(model);
  const facts = learn({
    model,
    functions,
    libraries: libraries.flatMap(({ path }) => path ?? []),
    findDependency,
    ...listener,
  });
  const bound = planBindings(model, { shim: false, async: [] }, listener.warn).functions;
  const [ordinary, accepted] = [false, true].map((isAccepted) => factsOf(functions, facts, isAccepted));
  const [header, ...informed] = [undefined, ordinary, accepted].map((known) =>
    compareWithLabels(set, library, inferOwnership(model, bound, {}, known)),
  );

  const answers = { outputs: 0, silentOutputs: 0, arguments: 0, silentArguments: 0 };
  for (const { name, at, label } of labelsOf(set, library)) {
    const fn = model.functions.find((each) => each.name === name);
    const known = fn && accepted?.of(fn);
    if (label === "consumed" || label === "kept") {
      answers.arguments++;
      if (!known?.params?.[Number(at)]?.fate) answers.silentArguments++;
    } else {
      answers.outputs++;
      if (!(at === "result" ? known?.result : known?.params?.[Number(at)]?.out)) answers.silentOutputs++;
    }
  }
  return { header: header as Tally, ordinary: informed[0] as Tally, accepted: informed[1] as Tally, answers };
}
