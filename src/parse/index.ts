import type { CModel } from "../c/model.js";
import type { Target } from "../c/target.js";
import type { Warn } from "../diagnostics.js";
import type { Preprocessed } from "../preprocess/model.js";
import { assemble } from "./assemble.js";
import { Scope } from "./scope.js";
import { NameFilter, type Selection, selectFiles } from "./selection/patterns.js";
import { TokenStream } from "./token-stream.js";
import { TranslationUnit } from "./translation-unit.js";

/** What the library's headers declare. A declaration that cannot be had exactly is listed in `skipped`. */
export function parse(pre: Preprocessed, target: Target, selection: Selection, warn: Warn): CModel {
  const stream = new TokenStream(pre, target.os !== "linux");
  const scope = new Scope(stream, target, selectFiles(pre, selection, warn), warn);
  const filter = new NameFilter(selection);
  const model = assemble(pre, new TranslationUnit(scope), filter);
  filter.warnOfUnused(warn);
  // The first is enough: the others mostly follow from it.
  const limited = model.skipped.find(({ reason }) => reason.includes("passes the limit on"));
  if (limited) warn({ message: `${limited.name} is skipped: ${limited.reason}`, place: limited.place, strict: true });
  return model;
}
