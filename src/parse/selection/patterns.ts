// The user's `include`, `exclude`, `includeHeaders` and `excludeHeaders`.
import type { BindingOptions } from "../../config/options.js";
import type { Warn } from "../../diagnostics.js";
import type { Preprocessed, SourceFile } from "../../preprocess/model.js";
import { globMatcher } from "../../text/glob.js";
import { didYouMean } from "../../text/suggest.js";
import { Locator, pathOf } from "./locator.js";
import { doubtfulIncludes, ownFiles } from "./own-files.js";

export type Selection = Pick<BindingOptions, "include" | "exclude" | "includeHeaders" | "excludeHeaders">;

/** The globs of one option, which remember whether they ever matched. */
class Patterns {
  private readonly option: keyof Selection;
  private readonly globs: { glob: string; matches: (text: string) => boolean; used: boolean }[];

  constructor(selection: Selection, option: keyof Selection) {
    this.option = option;
    this.globs = [selection[option] ?? []].flat().map((glob) => ({ glob, matches: globMatcher(glob), used: false }));
  }

  get isEmpty(): boolean {
    return this.globs.length === 0;
  }

  match(texts: string[]): boolean {
    const matching = this.globs.filter(({ matches }) => texts.some(matches));
    for (const pattern of matching) pattern.used = true;
    return matching.length > 0;
  }

  warnOfUnused(warn: Warn, what: string, hint: (glob: string) => string | undefined): void {
    for (const { glob, used } of this.globs) {
      if (!used) warn({ message: `the ${this.option} pattern "${glob}" matches no ${what}`, hint: hint(glob) });
    }
  }
}

/** A glob may match the whole path or any end of it. */
export function selectFiles(pre: Preprocessed, selection: Selection, warn: Warn): Set<SourceFile> {
  const locator = new Locator(pre);
  const own = ownFiles(pre, locator);
  const [added, removed] = [new Patterns(selection, "includeHeaders"), new Patterns(selection, "excludeHeaders")];
  const settled = new Set<SourceFile>();
  const seen: string[] = [];
  for (const file of added.isEmpty && removed.isEmpty ? [] : pre.files) {
    const ends = pathOf(file)
      .split("/")
      .map((_, i, parts) => parts.slice(i).join("/"));
    seen.push(...ends.slice(-2));
    if (added.match(ends) && !file.builtIn) own.add(file);
    if (removed.match(ends)) settled.add(file);
  }
  for (const file of settled) own.delete(file);
  for (const { file, spelling } of doubtfulIncludes(own, locator)) {
    if (settled.has(file)) continue;
    warn({
      message: `<${spelling}> is taken for another library's header, so its functions are not bound`,
      hint: "name it in includeHeaders to bind them, or in excludeHeaders to confirm this",
    });
  }
  for (const patterns of [added, removed])
    patterns.warnOfUnused(warn, "included header", (glob) => didYouMean(glob, seen));
  return own;
}

export class NameFilter {
  private readonly included: Patterns;
  private readonly excluded: Patterns;
  private readonly seen: string[] = [];

  constructor(selection: Selection) {
    this.included = new Patterns(selection, "include");
    this.excluded = new Patterns(selection, "exclude");
  }

  /** Whether to bind a declaration that goes by these names. */
  accepts(...names: string[]): boolean {
    if (this.included.isEmpty && this.excluded.isEmpty) return true;
    this.seen.push(...names);
    const included = this.included.isEmpty || this.included.match(names);
    return !this.excluded.match(names) && included;
  }

  excludes(name: string): boolean {
    return this.excluded.match([name]);
  }

  warnOfUnused(warn: Warn): void {
    const hint = (glob: string) =>
      didYouMean(glob, this.seen) ?? "If another header declares it, name that in includeHeaders.";
    for (const patterns of [this.included, this.excluded])
      patterns.warnOfUnused(warn, "name in the library's headers", hint);
  }
}
