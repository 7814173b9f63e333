import { resolve } from "node:path";
import { hostTarget, parseTarget, type Target } from "../c/target.js";
import type { Binding } from "../config/binding.js";
import { InputError } from "../diagnostics.js";
import type { PreprocessRequest } from "../preprocess/model.js";
import { pkgConfig } from "../preprocess/pkg-config.js";
import { askCompiler, defaultSystemIncludeDirs } from "../preprocess/system.js";

export type Packages = ReturnType<typeof pkgConfig>;

/** What the target, the compiler and pkg-config add to a binding's own options. */
export interface Toolchain {
  request: PreprocessRequest;
  packages: Packages;
}

export function describeToolchain(binding: Binding): Toolchain {
  const compiler = binding.cc === undefined ? undefined : askCompiler(binding.cc);
  const target = chooseTarget(binding, compiler?.target);
  const packages = pkgConfig(binding.pkgConfig, target);
  return {
    packages,
    request: {
      headers: binding.headers,
      cwd: binding.cwd,
      includeDirs: [...binding.includeDirs, ...packages.includeDirs.map((dir) => resolve(binding.cwd, dir))],
      systemIncludeDirs: compiler?.systemIncludeDirs ?? defaultSystemIncludeDirs(target),
      defines: [...packages.defines, ...binding.defines],
      undefines: binding.undefines,
      target,
      predefined: compiler?.predefined,
    },
  };
}

function chooseTarget(binding: Binding, compilerTarget: Target | undefined): Target {
  if (binding.target === undefined) return compilerTarget ?? hostTarget();
  const target = parseTarget(binding.target);
  if (compilerTarget && compilerTarget.triple !== target.triple) {
    throw new InputError({
      message: `the target is ${target.triple}, but "${binding.cc}" compiles for ${compilerTarget.triple}`,
      hint: `name a compiler for that target, such as --cc "clang --target=${target.triple}"`,
    });
  }
  return target;
}
