// koffi's scripts take three times as long to load as the addon that they find and pass on, so Node on Linux goes
// straight to that. It is the file that they would choose: a program that imports koffi itself gets the same object.
import { host } from "./host.js";

/** The versions whose scripts add nothing to the addon but warnings about what is deprecated. */
const BARE_VERSIONS = "3.3.";

interface Require {
  (name: string): unknown;
  resolve: { paths(name: string): string[] };
}

interface RealPaths {
  realpathSync: { native(path: string): string };
}

/** Undefined wherever there is a doubt. Loading the package then does what is needed, or tells what is wrong. */
export function bareAddon(requireHere: (name: string) => unknown): unknown {
  const { platform, arch, versions } = host.process;
  if (platform !== "linux" || versions.bun || versions.deno || versions.electron) return undefined;
  try {
    const fs = host.process.getBuiltinModule("node:fs");
    const folder = (requireHere as Require).resolve.paths("koffi").find((each) => fs.existsSync(`${each}/koffi`));
    if (folder === undefined) return undefined;
    // pnpm links to the package, and keeps its dependencies beside the original.
    const entry = (fs as unknown as RealPaths).realpathSync.native(`${folder}/koffi/index.cjs`);
    const system = fs.readFileSync("/proc/self/maps", "utf8").includes("/ld-musl-") ? "musl" : "linux";
    const requireThere = host.process.getBuiltinModule("node:module").createRequire(entry);
    const addon = requireThere(`@koromix/koffi-linux-${arch}/${system}_${arch}/koffi.node`) as { version: string };
    return addon.version.startsWith(BARE_VERSIONS) ? addon : undefined;
  } catch {
    return undefined;
  }
}
