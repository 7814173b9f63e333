import { resolve } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import { defineList, isPath, list } from "../config/binding.js";
import type { BindingOptions } from "../config/options.js";

/** The flags that describe a binding, as commander names them. */
export interface BindingFlags {
  out?: string;
  library?: string;
  source?: string[];
  shim?: true;
  I?: string[];
  D?: string[];
  U?: string[];
  pkgConfig?: string[];
  target?: string;
  targets?: string[];
  cc?: string;
  format?: "ts" | "js";
  async?: string[];
  include?: string[];
  exclude?: string[];
  includeHeaders?: string[];
  excludeHeaders?: string[];
  /** `false` for `--no-facts`. */
  facts?: string | false;
  strict?: true;
  depfile?: string;
}

export interface Flags extends BindingFlags {
  /** `false` for `--no-config`. */
  config?: string | false;
  check?: true;
  watch?: true;
  json?: true;
  /** Set by the `learn` command. */
  learn?: true;
}

/** A wrong call: exit status 2. */
export class UsageError extends Error {}

function one(value: string): string {
  if (value === "") throw new InvalidArgumentError("It is empty.");
  return value;
}

function many(value: string, earlier: string[] = []): string[] {
  return [...earlier, one(value)];
}

export function addBindingFlags(command: Command): Command {
  return command
    .optionsGroup("Output:")
    .option("-o, --out <dir>", "the output folder (default: generated/<first header's name>)", one)
    .addOption(new Option("--format <format>", "js writes ES modules and their .d.ts files").choices(["ts", "js"]))
    .option("--async <glob>", "C functions that also get an ...Async twin; repeatable", many)
    .option("--depfile <file>", "write a dependency file for Make or Ninja", one)
    .optionsGroup("Library:")
    .option("-l, --library <name|path>", "the shared library (default: from pkg-config, else the header)", one)
    .option("--source <file>", "a .c, .cpp, .o or .a file to link into the library; repeatable", many)
    .option("--shim", "compile a C shim for static inline functions and what cannot be passed directly")
    .option("--facts <file>", "where to keep what is learnt from the library's code (default: the output folder)", one)
    .option("--no-facts", "use the header alone")
    .optionsGroup("Reading headers:")
    .option("-I <dir>", "add a folder to the include path", many)
    .option("-D <name[=value]>", "define a macro", many)
    .option("-U <name>", "undefine a macro", many)
    .option("--pkg-config <package>", "take include folders, macros and libraries from a package", many)
    .option("--target <triple>", "the platform whose macros and ABI to use (default: this one)", one)
    .addOption(
      new Option("--targets <a,b,...>", "several triples, or all: one folder that serves each of them")
        .argParser((value: string, earlier: string[] = []) => [
          ...earlier,
          ...value.split(",").map((each) => one(each.trim())),
        ])
        .conflicts("target"),
    )
    .option("--cc <compiler>", "the compiler whose macros, include path and ABI to use", one)
    .optionsGroup("Selection:")
    .option("--include <glob>", "bind only these C names; repeatable", many)
    .option("--exclude <glob>", "leave out these C names; repeatable", many)
    .option("--include-headers <glob>", "also bind what these headers declare; repeatable", many)
    .option("--exclude-headers <glob>", "leave out what these headers declare; repeatable", many)
    .optionsGroup("Running:")
    .option("--strict", "make a missing #include and unknown ownership errors");
}

/** The options that the flags spell, with no key for a flag that was not given. */
export function optionsOf(flags: BindingFlags, path: (path: string) => string = resolve): Partial<BindingOptions> {
  const options: Partial<BindingOptions> = {
    out: flags.out && path(flags.out),
    library: flags.library && isPath(flags.library) ? path(flags.library) : flags.library,
    sources: flags.source?.map((source) => path(source)),
    shim: flags.shim,
    includeDirs: flags.I?.map((dir) => path(dir)),
    defines: flags.D,
    undefines: flags.U,
    pkgConfig: flags.pkgConfig,
    target: flags.target,
    targets: flags.targets,
    cc: flags.cc,
    format: flags.format,
    async: flags.async,
    include: flags.include,
    exclude: flags.exclude,
    includeHeaders: flags.includeHeaders,
    excludeHeaders: flags.excludeHeaders,
    facts: flags.facts && path(flags.facts),
    strict: flags.strict,
    depfile: flags.depfile && path(flags.depfile),
  };
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

/** A repeatable flag adds to the config's list; any other replaces its value. Either flag for targets replaces both. */
export function withFlags(config: Partial<BindingOptions>, flags: Partial<BindingOptions>): Partial<BindingOptions> {
  const { target, targets, ...withoutTargets } = config;
  const kept = flags.target || flags.targets ? withoutTargets : config;
  const base: Record<string, unknown> = { ...kept, defines: defineList(config.defines) };
  const merged = Object.entries(flags).map(([key, value]) => [
    key,
    Array.isArray(value) ? [...new Set([...list(base[key]), ...value])] : value,
  ]);
  return { ...kept, ...Object.fromEntries(merged) };
}
