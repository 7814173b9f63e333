// Builds a small library for any platform, with a second one that it imports from.
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import type { Target } from "../../../src/c/target.js";
import { output, temporaryFolder } from "../../support/index.js";

export interface Toolchain extends Pick<Target, "os" | "arch"> {
  name: string;
  packages: string[];
  command: string[];
}

const clang = (name: string, os, arch, target: string, ...flags: string[]): Toolchain => ({
  name,
  os,
  arch,
  packages: ["clang", "lld"],
  command: ["clang", `--target=${target}`, "-fuse-ld=lld", "-nostdlib", ...flags],
});
const APPLE = "-Wl,-platform_version,macos,11.0,11.0,-undefined,dynamic_lookup";

export const TOOLCHAINS = {
  gcc: { name: "gcc", os: "linux", arch: "x64", packages: ["gcc"], command: ["gcc", "-s"] },
  mingw: {
    name: "MinGW",
    os: "win32",
    arch: "x64",
    packages: ["gcc-mingw-w64-x86-64-win32"],
    command: ["x86_64-w64-mingw32-gcc", "-s"],
  },
  clang: clang("clang", "linux", "x64", "x86_64-linux-gnu", "-s"),
  armLinux: clang("clang for Linux on arm64", "linux", "arm64", "aarch64-linux-gnu", "-s", "-mno-outline-atomics"),
  mac: clang("clang for macOS on x64", "darwin", "x64", "x86_64-apple-macos11", APPLE),
  armMac: clang("clang for macOS on arm64", "darwin", "arm64", "arm64-apple-macos11", APPLE),
  windows: clang("clang for Windows on x64", "win32", "x64", "x86_64-pc-windows-msvc", "-Wl,-noentry"),
  armWindows: clang("clang for Windows on arm64", "win32", "arm64", "aarch64-pc-windows-msvc", "-Wl,-noentry"),
} satisfies Record<string, Toolchain>;

const EXTENSIONS = { linux: "so", darwin: "dylib", win32: "dll" };
const others = new Map<Toolchain, string>();
let built = 0;

/** Gives the library's path. It imports what other.c defines. */
export function buildLibrary(toolchain: Toolchain, source: string, ...flags: string[]): string {
  const { os, command } = toolchain;
  const link = (cwd: string, name: string, ...args: string[]) => {
    const [file, common] = [`${name}.${EXTENSIONS[os]}`, ["-shared", "-w", "-fno-stack-protector"]];
    output(command[0], [...command.slice(1), ...common, ...(os === "win32" ? [] : ["-fPIC"]), ...args, "-o", file], {
      cwd,
    });
    return join(cwd, file);
  };
  if (!others.has(toolchain)) {
    const [folder, isMinGw] = [temporaryFolder(), toolchain === TOOLCHAINS.mingw];
    const name = { linux: ["-Wl,-soname,other.so"], darwin: ["-Wl,-install_name,@rpath/other.dylib"], win32: [] }[os];
    const other = join(import.meta.dirname, "other.c");
    const path = link(folder, "other", other, "-fno-builtin", ...name, ...(isMinGw ? ["-nostdlib"] : []));
    others.set(toolchain, isMinGw ? path : path.replace(/dll$/, "lib"));
  }
  const other = others.get(toolchain);
  const folder = join(other, "..", String(built++));
  mkdirSync(folder);
  return link(folder, "library", source, other, ...flags);
}
