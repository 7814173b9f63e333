// Remembers the result of a piece of work together with the state of the files it depended on.
// A run with nothing changed loads this module and little else, so it imports nothing heavy.
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

const isWindows = process.platform === "win32";
const CACHE_VERSION = 1;
/** File times come from a clock that lags by up to one tick of the kernel. */
const CLOCK_TICK_MS = 10;
const ABSENT = "";
/** The state of a file that changed while it was in use. No file is ever in this state. */
const UNSETTLED = "unsettled";
/** Variables that steer the search for headers and libraries, or the compiler. */
const ENVIRONMENT =
  /^((CC|CXX|C(XX|PP)?FLAGS|LDFLAGS)(_(x86_64|aarch64)_\w+)?|CPATH|C(PLUS)?_INCLUDE_PATH|(LD_|DYLD_)?LIBRARY_PATH|DYLD_FRAMEWORK_PATH|INCLUDE|LIB|VCPKG_\w+|SDKROOT|DEVELOPER_DIR|(HOMEBREW|MINGW)_PREFIX|PKG_CONFIG\w*|GEN_FACADE_LEARN)$/;

/** The state of each of some files, by path. */
export type Snapshot = Record<string, string>;

interface Entry<T> {
  version: number;
  key: string;
  snapshot: Snapshot;
  value: T;
}

/** `readSince` is when work on these files began: one that changed after it may have been read before the change. */
export function takeSnapshot(paths: Iterable<string>, readSince = Number.POSITIVE_INFINITY): Snapshot {
  const snapshot: Snapshot = {};
  for (const path of paths) snapshot[path] ??= stateOf(path, readSince);
  return snapshot;
}

export function distrust(snapshot: Snapshot, path: string): void {
  snapshot[path] = UNSETTLED;
}

export function isCurrent(snapshot: Snapshot): boolean {
  for (const path in snapshot) if (stateOf(path) !== snapshot[path]) return false;
  return true;
}

function stateOf(path: string, readSince = Number.POSITIVE_INFINITY): string {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) return ABSENT;
    if (stats.isDirectory()) return "folder";
    if (stats.ctimeMs > readSince - CLOCK_TICK_MS && stats.ctimeMs < Date.now() + CLOCK_TICK_MS) return UNSETTLED;
    return `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs} ${stats.ino}`;
  } catch {
    return ABSENT;
  }
}

/** One remembered result. `slot` names the work; `inputs` is everything besides files that decides its result. */
export class Cache<T> {
  readonly #file: string;
  readonly #key: string;

  constructor(cwd: string, slot: string, inputs: unknown) {
    const environment = Object.keys(process.env).filter(
      (name) => ENVIRONMENT.test(name) || (isWindows && /^(include|lib)$/i.test(name)),
    );
    this.#file = join(cacheFolder(cwd), `${hash(slot)}.json`);
    this.#key = JSON.stringify([cwd, slot, inputs, environment.sort().map((name) => [name, process.env[name]])]);
  }

  read(): { value: T; snapshot: Snapshot } | undefined {
    try {
      const entry: Entry<T> = JSON.parse(readFileSync(this.#file, "utf8"));
      if (entry.version === CACHE_VERSION && entry.key === this.#key && isCurrent(entry.snapshot)) return entry;
    } catch {
      // A missing or damaged entry only costs time.
    }
    return undefined;
  }

  write(value: T, snapshot: Snapshot): void {
    const entry: Entry<T> = { version: CACHE_VERSION, key: this.#key, snapshot, value };
    writeCacheFile(this.#file, JSON.stringify(entry));
  }
}

export function writeCacheFile(path: string, content: string | Uint8Array): void {
  const temporary = `${path}.${process.pid}`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(temporary, content);
    renameSync(temporary, path);
  } catch {
    // A cache that cannot be written only costs time.
    if (existsSync(temporary)) rmSync(temporary, { force: true });
  }
}

export function cacheFolder(cwd: string): string {
  const { GEN_FACADE_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA, HOME = cwd } = process.env;
  if (GEN_FACADE_CACHE_DIR) return resolve(GEN_FACADE_CACHE_DIR);
  for (let dir = cwd; dir !== dirname(dir); dir = dirname(dir)) {
    if (existsSync(join(dir, "node_modules"))) return join(dir, "node_modules", ".cache", "gen-facade");
  }
  return join(XDG_CACHE_HOME || LOCALAPPDATA || join(HOME, ".cache"), "gen-facade");
}

/** FNV-1a, which spares loading node:crypto. An entry holds its whole key, so a collision is only a miss. */
function hash(text: string): string {
  let value = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) value = Math.imul(value ^ text.charCodeAt(index), 0x01000193);
  return (value >>> 0).toString(16);
}
