/// <reference lib="es2022" />
// What Node, Bun and Deno all provide, typed here so that the output needs no type package.

interface Builtins {
  "node:buffer": { Buffer: { compare(a: Uint8Array, b: Uint8Array): number } };
  "node:fs": {
    existsSync(path: string): boolean;
    readdirSync(path: string): string[];
    readFileSync(path: string, encoding: "latin1" | "utf8"): string;
    statSync(path: string): { isDirectory(): boolean };
  };
  "node:path": {
    delimiter: string;
    basename(path: string): string;
    dirname(path: string): string;
    isAbsolute(path: string): boolean;
    join(...parts: string[]): string;
    resolve(...parts: string[]): string;
  };
  "node:module": { createRequire(file: string): (name: string) => unknown };
  "bun:ffi": unknown;
  "node:os": { constants: { errno: Record<string, number> } };
  "node:util": { getSystemErrorName(code: number): string };
  "node:worker_threads": { isMainThread: boolean };
  "node:url": { fileURLToPath(url: string): string };
}

export interface Host {
  process: {
    platform: string;
    arch: string;
    execPath: string;
    versions: { electron?: string; bun?: string; deno?: string };
    env: Record<string, string | undefined>;
    on(event: "exit", listener: () => void): void;
    stderr: { write(text: string): void };
    emitWarning(message: string): void;
    getBuiltinModule<Name extends keyof Builtins>(name: Name): Builtins[Name];
  };
  TextEncoder: new () => {
    encode(text: string): Uint8Array;
    encodeInto(text: string, into: Uint8Array): { written: number };
  };
  TextDecoder: new (
    encoding: string,
    options: { fatal?: boolean; ignoreBOM?: boolean },
  ) => { decode(bytes: Uint8Array): string };
  performance: { now(): number };
  queueMicrotask(action: () => void): void;
  setTimeout(action: () => void, milliseconds: number): number | { unref?(): void };
  Deno?: { build: { standalone?: boolean }; unrefTimer(timer: number): void };
  clearTimeout(timer: unknown): void;
}

export const host: Host = globalThis as unknown as Host;

export const isWindows: boolean = host.process.platform === "win32";
