// The platforms that the packed product is tested on, and how to run a program on each.
import { spawnSync } from "node:child_process";
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { isAbsolute, join } from "node:path";
import { installLine, installPackages } from "../lib/debian.mjs";
import { muslBun, qemu, wine } from "./emulators.mjs";

const PROBES = {
  wine: "wine --version",
  wine64: "test -e /usr/lib/wine/wine64",
  "gcc-mingw-w64-x86-64-win32": "x86_64-w64-mingw32-gcc --version",
  "g++-mingw-w64-x86-64-win32": "x86_64-w64-mingw32-g++ --version",
  "qemu-user": "qemu-aarch64 --version",
  "gcc-aarch64-linux-gnu": "aarch64-linux-gnu-gcc --version",
  "libc6-dev-arm64-cross": "test -e /usr/aarch64-linux-gnu/include/stdio.h",
  "libstdc++6-arm64-cross": "test -e /usr/aarch64-linux-gnu/lib/libstdc++.so.6",
  "musl-tools": "musl-gcc --version",
  "g++": "g++ --version",
  clang: "clang --version",
  lld: "ld.lld --version",
  "pkg-config": "pkg-config --version",
};

function hostLibc() {
  if (process.platform !== "linux") return undefined;
  return process.report.getReport().header.glibcVersionRuntime ? "glibc" : "musl";
}

/** `os`, `cpu` and `libc` are npm's words. `cc` runs on this machine and compiles for the platform. */
const PLATFORMS = {
  native: {
    os: process.platform,
    cpu: process.arch,
    libc: hostLibc(),
    cc: process.env.CC ?? (process.platform === "win32" ? "gcc" : "cc"),
    packages: [],
    start: () => ({ command: [process.execPath], env: {}, withCompiler: {} }),
  },
  windows: {
    os: "win32",
    cpu: "x64",
    cc: "x86_64-w64-mingw32-gcc",
    packages: ["wine", "wine64", "gcc-mingw-w64-x86-64-win32"],
    start: wine,
  },
  arm64: {
    os: "linux",
    cpu: "arm64",
    libc: "glibc",
    cc: "aarch64-linux-gnu-gcc",
    packages: ["qemu-user", "gcc-aarch64-linux-gnu", "libc6-dev-arm64-cross", "libstdc++6-arm64-cross"],
    start: qemu,
  },
  musl: { os: "linux", cpu: "x64", libc: "musl", cc: "musl-gcc", packages: ["musl-tools", "g++"], start: muslBun },
};

export const PLATFORM_NAMES = Object.keys(PLATFORMS);

/** Those that this machine can run. */
export function availablePlatforms() {
  const { cpu, libc } = PLATFORMS.native;
  return cpu === "x64" && libc === "glibc" ? PLATFORM_NAMES : ["native"];
}

/** For the tests that build on this machine for all the others. */
export const CROSS_PACKAGES = ["g++-mingw-w64-x86-64-win32", "clang", "lld", "pkg-config"];

/** Installs what is missing, and describes each platform as plain data. */
export function setUpPlatforms(names, morePackages = []) {
  const unknown = names.find((name) => !availablePlatforms().includes(name));
  if (unknown) throw new Error(`This machine cannot run "${unknown}". It can run: ${availablePlatforms().join(", ")}`);
  const needed = [...names.flatMap((name) => PLATFORMS[name].packages), ...morePackages];
  const missing = installPackages(needed, PROBES);
  if (missing.length > 0) throw new Error(`Running as ${names.join(", ")} needs: ${installLine(missing)}`);
  return names.map((name) => {
    const { os, cpu, libc, cc, start } = PLATFORMS[name];
    return { name, os, cpu, libc, cc, ...start() };
  });
}

export function isUnderWine({ os }) {
  return os === "win32" && process.platform !== "win32";
}

/** A path of this machine as the platform spells it. */
export function pathOn(platform, path) {
  return isUnderWine(platform) ? `${isAbsolute(path) ? "Z:" : ""}${path.replaceAll("/", "\\")}` : path;
}

/** Runs the platform's `node` to its end. Output goes through files, as stand-ins/redirect.c needs under Wine. */
export function runOn(platform, args, { cwd, env, timeout } = {}) {
  const folder = mkdtempSync(join(tmpdir(), "gen-facade-streams-"));
  const files = ["stdin", "stdout", "stderr"].map((name) => join(folder, name));
  const stdio = files.map((file) => openSync(file, "w+"));
  try {
    const [command, ...leading] = platform.command;
    const variables = { ...process.env, ...platform.env, STREAMS_FOLDER: pathOn(platform, folder), ...env };
    const options = { cwd, env: variables, stdio, timeout, killSignal: "SIGKILL" };
    const { status, signal, error } = spawnSync(command, [...leading, ...args], options);
    const [, stdout, stderr] = files.map((file) => readFileSync(file, "utf8"));
    if (error) throw new Error(`${args.join(" ")} on ${platform.name}: ${error.message}\n${stdout}${stderr}`);
    return { status, signal, stdout, stderr };
  } finally {
    for (const descriptor of stdio) closeSync(descriptor);
    rmSync(folder, { recursive: true, force: true });
  }
}
