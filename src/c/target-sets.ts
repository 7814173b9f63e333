// How some of a binding's targets are told from the others, in code and in words.
import type { Target } from "./target.js";

/** What a running program can find out. `name` is a key of the run time's `on`. */
export interface Trait {
  name: string;
  isNegated?: boolean;
  words: string;
  holds(target: Target): boolean;
}

const SYSTEMS: Trait[] = [
  { name: "linux", words: "Linux", holds: ({ os }) => os === "linux" },
  { name: "macos", words: "macOS", holds: ({ os }) => os === "darwin" },
  { name: "windows", words: "Windows", holds: ({ os }) => os === "win32" },
  { name: "musl", words: "musl", holds: ({ environment }) => environment === "musl" },
];
const PROCESSORS: Trait[] = (["x64", "arm64"] as const).map((name) => ({
  name,
  words: name,
  holds: ({ arch }) => arch === name,
}));
const GLIBC: Trait[] = [
  SYSTEMS[0] as Trait,
  { name: "musl", isNegated: true, words: "with glibc", holds: ({ environment }) => environment !== "musl" },
];

/** Traits that hold together, the simplest first. The last ones each fit a single target. */
const COMBINATIONS: Trait[][] = [
  ...[...SYSTEMS, ...PROCESSORS].map((trait) => [trait]),
  GLIBC,
  ...SYSTEMS.flatMap((system) => PROCESSORS.map((processor) => [system, processor])),
  ...PROCESSORS.map((processor) => GLIBC.toSpliced(1, 0, processor)),
];

/** Alternatives, of which one holds for each of `chosen` and none for the rest of `all`. */
export function traitsOf(chosen: Target[], all: Target[]): Trait[][] {
  const alternatives: Trait[][] = [];
  const left = new Set(chosen);
  for (const traits of COMBINATIONS) {
    const fitting = all.filter((target) => traits.every((trait) => trait.holds(target)));
    if (!fitting.some((each) => left.has(each)) || !fitting.every((each) => chosen.includes(each))) continue;
    alternatives.push(traits);
    for (const each of fitting) left.delete(each);
  }
  return alternatives;
}

/** As in "Linux and macOS", or "Windows arm64". */
export function describeTargets(chosen: Target[], all: Target[]): string {
  const each = traitsOf(chosen, all).map((traits) => traits.map(({ words }) => words).join(" "));
  return each.length > 1 ? `${each.slice(0, -1).join(", ")} and ${each.at(-1)}` : each.join();
}

/** As npm packages name a platform: `linux-x64`, `linux-arm64-musl`, `win32-x64`. */
export function platformName({ os, arch, environment }: Target): string {
  return `${os}-${arch}${environment === "musl" ? "-musl" : ""}`;
}
