import { type Binding, factsPath } from "../../config/binding.js";
import { readFactsFile } from "../../facts/file.js";
import { type KnownFacts, knownFacts, NO_FACTS } from "../../facts/known.js";
import type { Listener } from "../analyze.js";

export function storedFacts(binding: Binding, { depend }: Listener): { known: KnownFacts; inputs: string[] } {
  const path = factsPath(binding);
  if (!path) return { known: NO_FACTS, inputs: [] };
  depend?.([path]);
  const file = readFactsFile(path);
  return { known: file ? knownFacts(file) : NO_FACTS, inputs: [path] };
}
