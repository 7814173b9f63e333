import { relative } from "node:path";
import { updateFactsFile } from "../../facts/file.js";
import { factsText } from "../../facts/text.js";
import { withSlashes } from "../../paths.js";
import type { Change, Learnt } from "../result.js";
import type { Gathered } from "./gather.js";

/** Brings the facts file up to date, or with `check` tells whether it is. */
export function saveFacts({ path, stored, next }: Gathered, out: string, check: boolean): Change[] {
  if (!path || !next) return [];
  const change: Change = { file: withSlashes(relative(out, path)), kind: stored ? "outdated" : "missing" };
  if (!check) return updateFactsFile(path, ({ seen }) => ({ ...next, seen })) ? [change] : [];
  // Another build of the library that does the same makes nothing stale, and nor does having no facts.
  const isStale = stored?.origin && factsText({ ...next, origin: stored.origin }) !== factsText(stored);
  return isStale ? [change] : [];
}

export function describeLearnt({ path, next }: Gathered, changed: Learnt["changed"]): Learnt | undefined {
  if (!path || !next) return undefined;
  const answered = [...next.learnt.values()].filter(({ facts }) => Object.values(facts).some(Boolean));
  return { file: path, libraries: Object.keys(next.origin?.libraries ?? {}), functions: answered.length, changed };
}
