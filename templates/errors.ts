import { host, isWindows } from "./host.js";
import { windowsMessage } from "./windows.js";

export interface FailureDetails {
  code?: number | bigint | null | undefined;
  errno?: number | undefined;
  lastError?: number | undefined;
  message?: string | null | undefined;
  outputs?: Record<string, number | bigint> | undefined;
}

/** A C function reported failure. */
export class NativeError extends Error {
  override readonly name: string = "NativeError";
  /** The C function's name. */
  readonly function: string;
  /** The library's status or error code. Undefined when it only returned NULL. */
  readonly code: number | undefined;
  /** The C library's `errno`, where the call may have set it; else 0. */
  readonly errno: number;
  /** On Windows, what `GetLastError` gave, where the function reports through that; else 0. */
  readonly lastError: number;
  /** The library's own words, where it has any. */
  readonly libraryMessage: string | undefined;
  /** What the call wrote to the out-parameters that may tell about a failure, such as an offset. */
  readonly outputs: Readonly<Record<string, number | bigint>>;

  constructor(name: string, { code, errno = 0, lastError = 0, message, outputs = {} }: FailureDetails = {}) {
    // A size that stands for an error is a small negative number in disguise.
    const number = typeof code === "bigint" ? Number(BigInt.asIntN(64, code)) : (code ?? undefined);
    const text = message?.trim() || undefined;
    const facts = [
      number !== undefined && `code ${number}`,
      errno !== 0 && errnoName(errno),
      lastError !== 0 && lastErrorText(lastError),
    ].filter(Boolean);
    super(`${name} failed${text ? `: ${text}` : ""}${facts.length > 0 ? ` (${facts.join(", ")})` : ""}`);
    this.function = name;
    this.code = number;
    this.errno = errno;
    this.lastError = lastError;
    this.libraryMessage = text;
    this.outputs = outputs;
  }
}

/** The pointer by which some functions report failure. */
export const INVALID_POINTER: bigint = 0xffff_ffff_ffff_ffffn;

/** An object was used after its handle had gone. */
export class DisposedError extends Error {
  override readonly name: string = "DisposedError";
}

function errnoName(errno: number): string {
  // On Windows the numbers of `node:util` are libuv's own.
  const name = isWindows
    ? Object.entries(host.process.getBuiltinModule("node:os").constants.errno).find(([, code]) => code === errno)?.[0]
    : errno > 0 && host.process.getBuiltinModule("node:util").getSystemErrorName(-errno);
  return name && /^E\w+$/.test(name) ? `errno ${errno} ${name}` : `errno ${errno}`;
}

function lastErrorText(code: number): string {
  const text = isWindows && windowsMessage(code);
  return `Windows error ${code}${text ? `: ${text}` : ""}`;
}

/** A constructor cannot give null, even where NULL is an ordinary result. */
export function orThrow<T>(made: T | null, name: string): T {
  if (made === null) throw new NativeError(name);
  return made;
}
