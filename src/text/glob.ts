import picomatch from "picomatch";

/** A test for whether a name or a path with forward slashes matches any of the globs. */
export function globMatcher(globs: string | readonly string[] | undefined): (text: string) => boolean {
  const patterns = [globs ?? []].flat().filter((glob) => glob !== "");
  if (patterns.length === 0) return () => false;
  const matches = picomatch(patterns, { dot: true });
  return (text) => matches(text);
}

export function isGlob(text: string): boolean {
  return /[*?[{]/.test(text);
}

/** Without the stars that it ends in. */
export function globStem(glob: string): string {
  return glob.replace(/\*+$/, "");
}
