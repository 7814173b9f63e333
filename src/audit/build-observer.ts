// Compiles the observer for this machine, once for each version of its source.
import { createHash } from "node:crypto";
import { copyFileSync, existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { cacheFolder, writeCacheFile } from "../build/cache.js";
import { findCompiler } from "../build/native/compiler.js";
import { hostTarget, type Target } from "../c/target.js";
import { InputError } from "../diagnostics.js";
import { packagePath } from "../package/path.js";
import { runCompiler } from "../preprocess/run-compiler.js";

/** Without builtins, the compiler does not turn the allocator's own code into calls of the allocator. */
const FLAGS = [
  "-O2",
  "-w",
  "-shared",
  "-fPIC",
  "-fvisibility=hidden",
  "-fno-builtin",
  "-Wl,-Bsymbolic-functions,-z,now",
];

export function checkPlatform({ os, environment, triple }: Target = hostTarget()): void {
  if (os === "linux" && environment === "gnu") return;
  throw new InputError({
    message: `audit runs only on Linux with glibc, on x64 and arm64, and this is ${triple}`,
    hint: "run it in a Linux container: the facts that `audit --fix` makes there serve every platform",
  });
}

export function buildObserver(output: string, cwd: string, cc: string | undefined): void {
  const folder = packagePath("dist", "audit", "observer");
  const files = readdirSync(folder)
    .sort()
    .map((name) => join(folder, name));
  // The cache may have come from a machine with a later C library.
  const libc = /\/\S*\/libc[.-]\S*/.exec(readFileSync("/proc/self/maps", "latin1"))?.[0];
  const libcSize = libc && statSync(libc, { throwIfNoEntry: false })?.size;
  const hash = createHash("sha256").update(`${process.arch} ${libcSize} ${FLAGS}`);
  for (const file of files) hash.update(readFileSync(file));
  const cached = join(cacheFolder(cwd), `observer-${hash.digest("hex").slice(0, 16)}.so`);
  if (existsSync(cached)) return void copyFileSync(cached, output);

  const compiler = findCompiler(hostTarget(), cc);
  if (!compiler || (cc !== undefined && compiler.command !== cc)) {
    const message = `audit needs a C compiler, and ${cc === undefined ? "none was found" : `"${cc}" is not one for this machine`}`;
    throw new InputError({ message, hint: "install gcc or clang, or name one with --cc" });
  }
  const sources = files.filter((file) => file.endsWith(".c"));
  const { succeeded, stderr } = runCompiler(compiler.command, [...FLAGS, ...sources, "-o", output, "-ldl", "-pthread"]);
  if (!succeeded) {
    throw new InputError({
      message: `"${compiler.command}" could not compile the audit's observer:\n${stderr.trimEnd()}`,
      hint: "it needs glibc's headers, as in libc6-dev; --cc names another compiler",
    });
  }
  writeCacheFile(cached, readFileSync(output));
}
