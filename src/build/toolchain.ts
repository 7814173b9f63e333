import { resolve } from "node:path";
import { hostTarget, type Target } from "../c/target.js";
import type { Binding } from "../config/binding.js";
import { targetNamed, targetsOf } from "../config/targets.js";
import { InputError } from "../diagnostics.js";
import { LIBC_DIR } from "../preprocess/builtin/libc-headers.js";
import type { PreprocessRequest } from "../preprocess/model.js";
import { pkgConfig } from "../preprocess/pkg-config.js";
import { askCompiler, defaultSystemIncludeDirs } from "../preprocess/system.js";
import { isHeader, isImplementationSwitch } from "./native/sources.js";

export type Packages = ReturnType<typeof pkgConfig>;

/** What the target, the compiler and pkg-config add to a binding's own options. */
export interface Toolchain {
  request: PreprocessRequest;
  packages: Packages;
}

export function describeToolchain(binding: Binding): Toolchain {
  // With several targets nothing may depend on this machine's compilers or system headers.
  const isPortable = binding.targets.length > 0;
  const compiler = binding.cc === undefined || isPortable ? undefined : askCompiler(binding.cc);
  const target = chooseTarget(binding, compiler?.target);
  const packages = pkgConfig(binding.pkgConfig, isPortable ? hostTarget() : target, process.env, binding.cwd);
  const implementationDefines = binding.sources.some(isHeader) ? binding.defines.filter(isImplementationSwitch) : [];
  return {
    packages,
    request: {
      headers: binding.headers,
      cwd: binding.cwd,
      includeDirs: [...binding.includeDirs, ...packages.includeDirs.map((dir) => resolve(binding.cwd, dir))],
      systemIncludeDirs: isPortable
        ? portableIncludeDirs(binding.cwd)
        : (compiler?.systemIncludeDirs ?? defaultSystemIncludeDirs(target, process.env, binding.cwd)),
      defines: [...packages.defines, ...binding.defines.filter((each) => !implementationDefines.includes(each))],
      implementationDefines,
      undefines: binding.undefines,
      target,
      predefined: compiler?.predefined,
      isPortable,
    },
  };
}

/** The stand-ins come first and hide the C library. Behind them are the libraries that are installed here. */
function portableIncludeDirs(cwd: string): string[] {
  const isSdk = (dir: string): boolean => /Windows Kits|[\\/]MSVC[\\/]|Frameworks$/.test(dir);
  return [
    ...new Set([LIBC_DIR, ...defaultSystemIncludeDirs(hostTarget(), process.env, cwd).filter((dir) => !isSdk(dir))]),
  ];
}

function chooseTarget(binding: Binding, compilerTarget: Target | undefined): Target {
  if (binding.target === undefined) return targetsOf(binding)[0] ?? compilerTarget ?? hostTarget();
  const target = targetNamed(binding.target, "target");
  if (compilerTarget && compilerTarget.triple !== target.triple) {
    throw new InputError({
      message: `the target is ${target.triple}, but "${binding.cc}" compiles for ${compilerTarget.triple}`,
      hint: `name a compiler for that target, such as --cc "clang --target=${target.triple}"`,
    });
  }
  return target;
}
