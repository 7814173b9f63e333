// For a folder that serves several targets: which of them this is, and what stands for the names that it lacks.

import { cLibrary } from "./c-library.js";
import { wrongType } from "./check.js";
import { type Codec, codecOf } from "./fields.js";
import { host } from "./host.js";

export type Traits = Readonly<Record<"linux" | "macos" | "windows" | "x64" | "arm64" | "musl", boolean>>;

const { platform: system, arch: processor } = host.process;
let isMusl: boolean | undefined;

/** What holds of the running platform. */
export const on: Traits = {
  linux: system === "linux",
  macos: system === "darwin",
  windows: system === "win32",
  x64: processor === "x64",
  arm64: processor === "arm64",
  get musl(): boolean {
    isMusl ??= system === "linux" && cLibrary().address("gnu_get_libc_version") === undefined;
    return isMusl;
  },
};

/** `where` names the platforms that have it. */
export function unavailable(name: string, where: string): never {
  throw new Error(`${name} exists only on ${where}, and this is ${system}-${processor}`);
}

/** What printing or awaiting a value asks of it, which is no use of it. */
const ASKED_OF_ANYTHING: PropertyKey[] = ["then", "constructor", Symbol.toStringTag, Symbol.iterator];

/**
 * Reading an exported constant cannot throw, so this equals no value and throws at any other use.
 * `undefined` would count as 0 among flags.
 */
export function absent(name: string, where: string): never {
  const refuse = (): never => unavailable(name, where);
  return new Proxy(
    { absent: `${name} exists only on ${where}` },
    { get: (note, key) => (key in note || ASKED_OF_ANYTHING.includes(key) ? undefined : refuse()), set: refuse },
  ) as never;
}

/** For an integer that has 64 bits on another target and fewer here. A range check follows. */
export function narrowed(value: unknown, where: string): number {
  const isInteger = typeof value === "number" || typeof value === "bigint";
  return isInteger ? Number(value) : wrongType(value, where, "a number or a bigint");
}

/** Such an integer in memory. It reads as a `bigint`, as it does on the other target. */
export function widened(type: `${"i" | "u"}${8 | 16 | 32}`): Codec {
  const narrow = codecOf(type);
  return {
    size: narrow.size,
    read: (storage, offset) => BigInt(narrow.read(storage, offset) as number),
    write: (storage, offset, value, where) => narrow.write(storage, offset, narrowed(value, where), where),
  };
}
