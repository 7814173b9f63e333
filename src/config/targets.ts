// The `targets` option, and what the other options mean for one target.
import { parseTarget, type Target } from "../c/target.js";
import { platformName } from "../c/target-sets.js";
import { InputError, inConfig } from "../diagnostics.js";
import { didYouMean } from "../text/suggest.js";
import type { Binding } from "./binding.js";

/** In the order that a folder takes them in, however they were listed. The first gives the shared types. */
const EVERY_TARGET: Target[] = ["linux-gnu", "linux-musl", "apple-darwin", "pc-windows-msvc"].flatMap((system) =>
  ["x86_64", "aarch64"].map((processor) => parseTarget(`${processor}-${system}`)),
);
const SYSTEMS = new Map(
  Object.entries({ linux: "linux", macos: "darwin", darwin: "darwin", windows: "win32", win32: "win32" }),
);

/** Empty for a binding of one target. */
export function targetsOf({ target, targets }: Binding): Target[] {
  if (targets.length > 0 && target !== undefined) {
    throw new InputError({
      ...inConfig(["targets"], "it cannot be set together with target"),
      hint: "remove one of them",
    });
  }
  const named = targets.filter((name) => name !== "all").map((name) => targetNamed(name, "targets"));
  return EVERY_TARGET.flatMap((usual) => {
    const [chosen, ...others] = named.filter((each) => platformName(each) === platformName(usual));
    const rival = others.find(({ triple }) => triple !== chosen?.triple);
    if (!rival) return chosen ?? (targets.includes("all") ? usual : []);
    throw new InputError({
      message: `${chosen?.triple} and ${rival.triple} cannot both be targets, since a program cannot tell which it runs on`,
      hint: "keep the one that the library is built for",
      configPath: ["targets"],
    });
  });
}

/** A triple, or a platform as Node names it. */
export function targetNamed(name: string, option: string): Target {
  try {
    return EVERY_TARGET.find((each) => platformName(each) === name) ?? parseTarget(name);
  } catch {
    const known = EVERY_TARGET.flatMap((each) => [each.triple, platformName(each)]);
    throw new InputError({
      message: `the target "${name}" is not supported`,
      hint:
        didYouMean(name, known) ?? "use x86_64 or aarch64, followed by -linux-gnu, -apple-darwin or -pc-windows-msvc",
      configPath: [option],
    });
  }
}

/** The binding with the `library` of that target. An entry for the target itself wins over one for its system. */
export function forTarget(binding: Binding, target: Target): Binding {
  if (!binding.libraryByPlatform) return binding;
  const entries = Object.entries(binding.libraryByPlatform);
  const exact = entries.filter(([key]) => !SYSTEMS.has(key) && platformName(libraryKey(key)) === platformName(target));
  const [, library] = exact[0] ?? entries.find(([key]) => SYSTEMS.get(key) === target.os) ?? [];
  return { ...binding, library };
}

function libraryKey(key: string): Target {
  try {
    return targetNamed(key, "library");
  } catch {
    throw new InputError({
      ...inConfig(["library", key], "there is no such system or target"),
      hint: didYouMean(key, [...SYSTEMS.keys()]) ?? "use linux, macos, windows or a triple",
    });
  }
}

/** The binding as one of its `targets` reads it. */
export function bindingFor(binding: Binding, target: Target): Binding {
  return { ...forTarget(binding, target), target: target.triple };
}
