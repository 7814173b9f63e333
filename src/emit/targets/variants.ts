// One thing as it is on each of several targets, and the code that chooses between them.
import type { Target } from "../../c/target.js";
import { describeTargets, traitsOf } from "../../c/target-sets.js";
import { InputError } from "../../diagnostics.js";
import { groupBy } from "../../group-by.js";
import { stringLiteral } from "../text.js";
import { braced, deeper } from "./syntax.js";

const MOST_CASES_IN_A_LINE = 3;

export interface Variant<T> {
  targets: Target[];
  value: T;
}

/** Never empty. */
export type Variants<T> = Variant<T>[];

export function first<T>(variants: Variants<T>): T {
  return (variants[0] as Variant<T>).value;
}

export function mapVariants<T, U>(variants: Variants<T>, change: (value: T) => U): Variants<U> {
  return variants.map(({ targets, value }) => ({ targets, value: change(value) }));
}

export function targetsOf(variants: Variants<unknown>): Target[] {
  return variants.flatMap(({ targets }) => targets);
}

/** Joins those that have the same key. */
export function distinct<T>(variants: Variants<T>, key: (value: T) => unknown): Variants<T> {
  if (variants.length === 1) return variants;
  const groups = [...groupBy(variants, ({ value }) => key(value) ?? null).values()];
  return groups.map((alike) => ({ targets: targetsOf(alike), value: first(alike) }));
}

export function agree<T>(variants: Variants<T>, key: (value: T) => unknown): boolean {
  return distinct(variants, key).length === 1;
}

/** The items of several lists by key. One that earlier lists lack goes behind all that it follows in its own. */
export function matchUp<T>(lists: Variants<T[]>, keyOf: (item: T) => string): Variants<T[]>[] {
  let order: string[] = [];
  const found = new Map<string, Variants<T[]>>();
  for (const { targets, value: items } of lists) {
    const positions = new Map(order.map((key, index) => [key, index]));
    const behind = new Map<number, string[]>();
    let furthest = -1;
    for (const [key, value] of groupBy(items, keyOf)) {
      const position = positions.get(key);
      if (position !== undefined) furthest = Math.max(furthest, position);
      else if (!behind.get(furthest)?.push(key)) behind.set(furthest, [key]);
      found.set(key, [...(found.get(key) ?? []), { targets, value }]);
    }
    order = [...(behind.get(-1) ?? []), ...order.flatMap((key, index) => [key, ...(behind.get(index) ?? [])])];
  }
  return order.map((key) => found.get(key) as Variants<T[]>);
}

/** The merging of one module. */
export class Merge {
  readonly targets: Target[];
  /** `ffi.ts` has no generic calls, so there any argument can be chosen in place and still has its type. */
  readonly isRaw: boolean;
  /** What it needs from `runtime/target.ts`. */
  readonly used = new Set<"absent" | "on" | "unavailable">();
  /** Set once a type that code relies on is a union of the targets' own. */
  isLoose = false;

  constructor(targets: Target[], isRaw: boolean) {
    this.targets = targets;
    this.isRaw = isRaw;
  }

  /** An expression that has the value of each variant on its targets. It starts in a line that has `margin`. */
  choice(expressions: Variants<string>, margin: string): string {
    const cases = this.#cases(distinct(expressions, String)).map(({ test, value }) =>
      test ? `${test} ? ${value} :` : value,
    );
    return cases.join(cases.length > MOST_CASES_IN_A_LINE ? `\n${margin}  ` : " ");
  }

  /** A statement that runs those of each variant on its targets. It stands behind `margin`. */
  branches(bodies: Variants<string[]>, margin: string): string {
    return this.#cases(distinct(bodies, (each) => each.join("\n")))
      .filter(({ test, value }) => test || value.length > 0)
      .map(({ test, value }) => `${test ? `if (${test}) ` : ""}${braced(value.map(deeper), margin)}`)
      .join(" else ");
  }

  /** A statement that throws on the targets that lack `name`, if there are any. */
  guard(name: string, having: Target[]): string[] {
    const lacking = this.#without(having);
    if (lacking.length === 0) return [];
    return [`if (${this.#test(lacking, this.targets)}) ${this.#refusal("unavailable", name, having)};`];
  }

  /** `expression`, or on the targets that lack `name` a value that cannot be used. */
  orAbsent(name: string, having: Target[], expression: string): string {
    const lacking = this.#without(having);
    if (lacking.length === 0) return expression;
    const absent = `/* @__PURE__ */ ${this.#refusal("absent", name, having)}`;
    return `${this.#test(lacking, this.targets)} ? ${absent} : ${expression}`;
  }

  /** For the doc comment of what some of `among` lack. */
  note(having: Target[], among: Target[] = this.targets): string | undefined {
    return having.length < among.length ? `Only on ${this.describe(having)}.` : undefined;
  }

  describe(targets: Target[]): string {
    return describeTargets(targets, this.targets);
  }

  /** `kinds` says in words what the name is on each target. */
  conflict(name: string, kinds: Variants<string>): InputError {
    const each = distinct(kinds, String).map(({ targets, value }) => `${value} on ${this.describe(targets)}`);
    return new InputError({
      message: `${name} cannot have one type for all targets: it is ${each.join(", but ")}`,
      hint: "leave it out with --exclude, or rename one of them in the config",
    });
  }

  #without(having: Target[]): Target[] {
    return this.targets.filter((target) => !having.includes(target));
  }

  #refusal(how: "absent" | "unavailable", name: string, having: Target[]): string {
    this.used.add(how);
    return `$${how}(${stringLiteral(name)}, ${stringLiteral(this.describe(having))})`;
  }

  /** The variant of most targets comes last and needs no test. */
  #cases<T>(variants: Variants<T>): { test: string | undefined; value: T }[] {
    const ordered = variants.toReversed().toSorted((a, b) => a.targets.length - b.targets.length);
    return ordered.map(({ targets, value }, index) => ({
      test: index < ordered.length - 1 ? this.#test(targets, targetsOf(ordered.slice(index))) : undefined,
      value,
    }));
  }

  #test(chosen: Target[], among: Target[]): string {
    this.used.add("on");
    const spelled = (targets: Target[]): string =>
      traitsOf(targets, among)
        .map((traits) => traits.map(({ name, isNegated }) => `${isNegated ? "!" : ""}$on.${name}`).join(" && "))
        .map((all, _, { length }) => (length > 1 && all.includes(" ") ? `(${all})` : all))
        .join(" || ");
    const others = spelled(among.filter((target) => !chosen.includes(target)));
    const test = spelled(chosen);
    return test.includes(" ") && !others.includes(" ") ? `!${others}` : test;
  }
}
