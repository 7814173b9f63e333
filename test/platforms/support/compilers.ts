import { existsSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { zigFolder } from "../../../scripts/platforms/tools.mjs";
import { output, temporaryFolder } from "../../support/index.js";

export const ZIG = join(zigFolder(), "zig");
export const APPLE_STUB = join(zigFolder(), "lib/libc/darwin/libSystem.13.tbd");
export const MINGW = "x86_64-w64-mingw32-gcc";

/** A value for PATH with only these programs, besides the assembler and linker that compilers start. */
export function pathWith(...programs: string[]): string {
  const dir = join(temporaryFolder(), "bin");
  mkdirSync(dir);
  for (const name of [...programs, "as", "ld"]) {
    const path = name === "zig" ? ZIG : join("/usr/bin", name);
    if (!existsSync(path)) throw new Error(`${path} is not installed`);
    symlinkSync(path, join(dir, name));
  }
  return dir;
}

/** Builds a Mach-O library. */
export function dylib(cwd: string, processor: string, file: string, installName: string, ...args: string[]): void {
  mkdirSync(join(cwd, file, ".."), { recursive: true });
  const target = ["-target", `${processor}-macos`];
  output(ZIG, ["cc", ...target, "-shared", "-o", file, `-Wl,-install_name,${installName}`, ...args], { cwd });
}
