import { existsSync, readFileSync } from "node:fs";
import { InputError } from "../diagnostics.js";

/** The ABI facts that differ between the supported platforms. All are little-endian with 8-byte pointers. */
export interface Target {
  triple: string;
  /** As in `process.platform` and `process.arch`. */
  os: "linux" | "darwin" | "win32";
  arch: "x64" | "arm64";
  environment: "gnu" | "musl" | "msvc" | "apple";
  charSigned: boolean;
  longSize: 4 | 8;
  wcharSize: 2 | 4;
  wcharSigned: boolean;
  /** Its alignment is the same. */
  longDoubleSize: 8 | 16;
}

const ARCHES: [RegExp, Target["arch"]][] = [
  [/^(x86_64|amd64|x64)-/, "x64"],
  [/^(aarch64|arm64)-/, "arm64"],
];
const SYSTEMS: [RegExp, Target["os"], Target["environment"]][] = [
  [/-linux[\d.]*-musl$/, "linux", "musl"],
  [/-linux[\d.]*(-gnu[\d.]*)?$/, "linux", "gnu"],
  [/-(darwin|macos)/, "darwin", "apple"],
  [/-(mingw32|windows[\d.]*-gnu)$/, "win32", "gnu"],
  [/-(windows|win32)/, "win32", "msvc"],
];

export function parseTarget(triple: string): Target {
  const arch = ARCHES.find(([pattern]) => pattern.test(triple))?.[1];
  const [, os, environment] = SYSTEMS.find(([pattern]) => pattern.test(triple)) ?? [];
  if (!arch || !os || !environment) {
    throw new InputError({
      message: `the target "${triple}" is not supported`,
      hint: "use x86_64 or aarch64, followed by -linux-gnu, -apple-darwin or -pc-windows-msvc",
    });
  }
  const system = { linux: `linux-${environment}`, darwin: "apple-darwin", win32: `pc-windows-${environment}` }[os];
  const armLinux = os === "linux" && arch === "arm64";
  return {
    triple: `${arch === "x64" ? "x86_64" : "aarch64"}-${system}`,
    os,
    arch,
    environment,
    charSigned: !armLinux,
    longSize: os === "win32" ? 4 : 8,
    wcharSize: os === "win32" ? 2 : 4,
    wcharSigned: os !== "win32" && !armLinux,
    longDoubleSize: environment === "msvc" || (arch === "arm64" && os !== "linux") ? 8 : 16,
  };
}

/** Whether gcc, as opposed to clang or MSVC, is the platform's compiler and settles what C leaves open. */
export function followsGcc({ environment }: Target): boolean {
  return environment === "gnu" || environment === "musl";
}

let hostTriple: string | undefined;

export function hostTarget(): Target {
  hostTriple ??= `${process.arch}-${process.platform}${runsOnMusl() ? "-musl" : ""}`;
  return parseTarget(hostTriple);
}

/** A machine may have both C libraries, so what counts is the one in this process. */
function runsOnMusl(): boolean {
  if (process.platform !== "linux") return false;
  try {
    return !/\/libc(\.so\.6|-2\.[\d.]+\.so)\b/.test(readFileSync("/proc/self/maps", "latin1"));
  } catch {
    return existsSync(`/lib/ld-musl-${process.arch === "x64" ? "x86_64" : "aarch64"}.so.1`);
  }
}
