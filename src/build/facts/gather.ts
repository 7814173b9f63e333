// Decides which facts a run goes by: those of the file, or those that it learns because the file has none or is out of date.
import { hostTarget } from "../../c/target.js";
import { platformName } from "../../c/target-sets.js";
import { type Binding, factsPath } from "../../config/binding.js";
import { InputError } from "../../diagnostics.js";
import { emptyFacts, readFactsFile } from "../../facts/file.js";
import { type KnownFacts, knownFacts, type LearntEntry, NO_FACTS } from "../../facts/known.js";
import { accepted, relearnt } from "../../facts/relearn.js";
import { signatureOf } from "../../facts/signature.js";
import { canonical, type FactsFile, type Origin } from "../../facts/text.js";
import type { Declarations, Listener } from "../analyze.js";
import { type Code, findCode, sourcesHash } from "./code.js";
import { learnable, learnFrom } from "./learning.js";
import { addNames } from "./names.js";

export interface Gathered {
  known: KnownFacts;
  /** Undefined if the binding uses the header alone. */
  path?: string;
  /** What the file holds. */
  stored?: FactsFile;
  /** What it should hold, if that was learnt or accepted now. */
  next?: FactsFile;
  /** The files that decided whether to learn. */
  consulted: string[];
  /** Why the sources gave no library to learn from. */
  failure?: InputError;
}

export interface Intent {
  /** As `gen-facade learn`. */
  accept?: boolean;
  check?: boolean;
  /** Where nothing has been learnt yet, nothing is now. */
  onlyAgain?: boolean;
}

export function learnsByItself(): boolean {
  return process.env.GEN_FACADE_LEARN !== "0";
}

/** Writes nothing but the cache. */
export async function gatherFacts(
  binding: Binding,
  all: Declarations[],
  listener: Listener,
  { accept = false, check = false, onlyAgain = false }: Intent,
): Promise<Gathered> {
  const path = factsPath(binding);
  if (!path && accept) throw new InputError(NO_FILE);
  if (!path) return { known: NO_FACTS, consulted: [] };
  listener.depend?.([path]);
  const stored = readFactsFile(path);
  const gathered: Gathered = { known: stored ? knownFacts(stored) : NO_FACTS, path, stored, consulted: [] };
  const file = stored ?? emptyFacts();
  if (!accept && (!learnsByItself() || (onlyAgain && !file.origin))) return gathered;

  let code: Code | undefined;
  try {
    for (const declarations of candidates(binding, all, file.origin, accept)) {
      const found = await findCode(binding, declarations, listener, check);
      gathered.consulted = found.consulted;
      if (found.libraries.length > 0) code = found;
      if (code) break;
    }
  } catch (error) {
    if (accept || !(error instanceof InputError)) throw error;
    return { ...gathered, failure: error };
  }
  const fresh = code && (accept || !isCurrent(file, code)) ? await learnFrom(code, binding.cwd, listener) : undefined;
  if (!fresh && !accept) return gathered;
  if (code && fresh) await addNames(fresh, file.learnt, code, check && file.origin !== undefined);
  const next = code && fresh ? withLearnt(file, fresh, code.origin, accept) : acceptedAsItIs(file, code, listener);
  return { ...gathered, known: knownFacts(next), next };
}

const NO_FILE = {
  message: "there is nowhere to keep what is learnt, since the binding uses the header alone",
  hint: "leave out --no-facts, or `facts: false` in the config, or name a file with --facts",
};

/**
 * The targets whose library to learn from, best first. A run keeps to the platform that the facts are from, or two
 * machines would take turns to rewrite them. Changed sources make them wrong on every platform.
 */
function candidates(
  binding: Binding,
  all: Declarations[],
  origin: Origin | undefined,
  accept: boolean,
): Declarations[] {
  const able = all.filter(({ model }) => learnable(model).length > 0);
  const on = (platform: string | undefined) => able.filter(({ model }) => platformName(model.target) === platform);
  const same = on(origin?.platform);
  if (origin && !accept && origin.sources === sourcesHash(binding)) return same;
  // Of several targets, only this machine's has its libraries installed.
  const isAtHand = all.length === 1 || binding.sources.length > 0;
  return [...new Set([...same, ...on(platformName(hostTarget())), ...(isAtHand ? able : [])])];
}

function isCurrent({ origin, learnt }: FactsFile, code: Code): boolean {
  const { model } = code.declarations;
  return (
    canonical(origin) === canonical(code.origin) &&
    learnable(model).every((fn) => learnt.get(fn.name)?.signature === signatureOf(fn))
  );
}

function withLearnt(file: FactsFile, fresh: Map<string, LearntEntry>, origin: Origin, accept: boolean): FactsFile {
  // While the library is the same, so are the functions that are not bound just now.
  const learnt = new Map(canonical(file.origin) === canonical(origin) ? file.learnt : []);
  for (const [name, entry] of fresh)
    learnt.set(name, accept ? accepted(entry) : relearnt(entry, file.learnt.get(name)));
  return { ...file, origin, learnt };
}

/** Facts that were learnt on another machine can be accepted on this one. */
function acceptedAsItIs(file: FactsFile, code: Code | undefined, { warn }: Listener): FactsFile {
  if (code) throw new InputError({ message: `nothing could be learnt from ${code.libraries[0]?.name}` });
  const message = "there is no library on this machine whose code can be read";
  const hint = "install it, name it with --library, or build it with --source; facts from one platform serve all";
  if (file.learnt.size === 0) throw new InputError({ message, hint });
  warn({ message: `${message}, so the facts are accepted as they are` });
  return { ...file, learnt: new Map([...file.learnt].map(([name, entry]) => [name, accepted(entry)])) };
}
