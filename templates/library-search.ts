// Where a library may be, and why a symbol may not be in it. The working directory is never searched.
import { host, isWindows } from "./host.js";
import type { LibraryFile } from "./library.js";

declare const __filename: string | undefined;

const fs = () => host.process.getBuiltinModule("node:fs");
const paths = () => host.process.getBuiltinModule("node:path");

/** What to hand to the loader, in order. A path that the user has given is never passed over for another library. */
export function* placesFor(
  file: LibraryFile,
  index: number,
  given: string[],
  moduleUrl: string | undefined,
): Generator<string> {
  for (const place of placesInOrder(file, index, given, moduleUrl)) {
    // Electron reads files from inside its archive, and the system's loader cannot.
    const unpacked = place.replace(/\.asar(?=[\\/])/, ".asar.unpacked");
    if (unpacked !== place) yield unpacked;
    yield place;
  }
}

function* placesInOrder(file: LibraryFile, index: number, given: string[], moduleUrl?: string): Generator<string> {
  const folders = given.filter(isFolder).map((folder) => paths().resolve(folder));
  const chosen = given.filter((path) => !isFolder(path))[index];
  if (chosen !== undefined) {
    yield* isPath(chosen) ? [paths().resolve(chosen)] : onSystem(chosen);
    return;
  }
  const isKnown = file.candidates.length > 0;
  const candidates = isKnown ? file.candidates : usualNames(file.name);
  for (const folder of folders) {
    yield* new Set(candidates.map((candidate) => paths().join(folder, nameOf(candidate))));
    if (!isKnown) yield* versionsIn([folder], file.name);
  }
  if (folders.length > 0 && index === 0) return;
  for (const candidate of candidates) {
    if (/^\.\.?[\\/]/.test(candidate)) yield* beside(moduleUrl, candidate);
    else yield* paths().isAbsolute(candidate) ? [paths().resolve(candidate)] : onSystem(candidate);
  }
  if (!isKnown) yield* versionsIn(systemFolders(), file.name);
}

function isPath(name: string): boolean {
  return /[\\/]/.test(name);
}

/** A file's name, or for a framework its path from the folder that holds frameworks. */
function nameOf(candidate: string): string {
  return /[^/]+\.framework\/.*/.exec(candidate)?.[0] ?? paths().basename(candidate);
}

/** The entries of a variable such as `PATH`. */
export function environment(variable: string): string[] {
  const { env } = host.process;
  // Windows ignores the case of a name, but a worker's copy of the environment does not.
  const key = isWindows ? Object.keys(env).find((each) => each.toUpperCase() === variable.toUpperCase()) : variable;
  const entries = env[key ?? variable]?.split(isWindows ? ";" : ":").filter(Boolean) ?? [];
  return isWindows ? entries.map((entry) => entry.replaceAll('"', "")) : entries;
}

function isFolder(path: string): boolean {
  return fs().existsSync(path) && fs().statSync(path).isDirectory() && (isPath(path) || /^\.\.?$/.test(path));
}

function usualNames(name: string): string[] {
  const { platform } = host.process;
  if (platform === "win32") return [`${name}.dll`, `lib${name}.dll`];
  return platform === "darwin" ? [`lib${name}.dylib`, `${name}.framework/${name}`] : [`lib${name}.so`];
}

/** After bundling, the module is the bundle, and the library has been copied beside it. */
function* beside(moduleUrl: string | undefined, relative: string): Generator<string> {
  const bundledAsCommonJs = typeof __filename === "string" ? __filename : host.process.execPath;
  const isFile = moduleUrl?.startsWith("file:");
  const folder = paths().dirname(
    isFile ? host.process.getBuiltinModule("node:url").fileURLToPath(moduleUrl as string) : bundledAsCommonJs,
  );
  const places = [paths().join(folder, relative), paths().join(folder, paths().basename(relative))];
  yield* new Set(places);
  // In a program from `bun build --compile` or `deno compile`, a module's folder is not a real one.
  if (host.Deno?.build.standalone || /[\\/](\$bunfs|~BUN)[\\/]/.test(folder))
    yield paths().join(paths().dirname(host.process.execPath), paths().basename(relative));
  yield* sourceFolders(folder).map((source) => paths().join(source, relative));
}

/** tsc copies no library to its `outDir`: `dist/generated/x` in a package was `generated/x` or `src/generated/x`. */
function sourceFolders(folder: string): string[] {
  const below: string[] = [];
  for (let root = folder; root !== paths().dirname(root); root = paths().dirname(root)) {
    if (fs().existsSync(paths().join(root, "package.json"))) {
      return below.length < 2 ? [] : ["", "src"].map((top) => paths().join(root, top, ...below.slice(1)));
    }
    below.unshift(paths().basename(root));
  }
  return [];
}

/**
 * Given a bare name, the loaders of macOS and Windows would also look in the working directory. No place is left out for
 * lack of a file, since the system libraries of macOS are none.
 */
function onSystem(name: string): string[] {
  // An API set of Windows has a name and no folder.
  if (host.process.platform === "linux" || (isWindows && /^(api|ext)-ms-/i.test(name))) return [name];
  return (name.includes(".framework/") ? frameworkFolders() : systemFolders()).map((each) => paths().join(each, name));
}

function homebrewPrefixes(): string[] {
  return [...environment("HOMEBREW_PREFIX"), "/opt/homebrew", "/usr/local"];
}

function frameworkFolders(): string[] {
  return absolute([
    ...environment("DYLD_FRAMEWORK_PATH"),
    ...environment("HOME").map((home) => `${home}/Library/Frameworks`),
    ...homebrewPrefixes().map((prefix) => `${prefix}/Frameworks`),
    "/Library/Frameworks",
    "/System/Library/Frameworks",
  ]);
}

function systemFolders(): string[] {
  const { platform, arch, execPath } = host.process;
  if (isWindows) {
    const system = environment("SystemRoot").map((root) => `${root}\\System32`);
    return absolute([paths().dirname(execPath), ...system, ...environment("PATH")]);
  }
  if (platform === "darwin") {
    const installed = [...homebrewPrefixes(), "/opt/local"].map((prefix) => `${prefix}/lib`);
    const fallback = environment("DYLD_FALLBACK_LIBRARY_PATH");
    return absolute([...environment("DYLD_LIBRARY_PATH"), ...installed, ...fallback, "/usr/lib"]);
  }
  const multiarch = `${arch === "x64" ? "x86_64" : "aarch64"}-linux-gnu`;
  return absolute([
    ...environment("LD_LIBRARY_PATH"),
    ...["/usr/local/lib", "/usr/lib", "/lib"].flatMap((folder) => [`${folder}/${multiarch}`, `${folder}64`, folder]),
  ]);
}

function absolute(folders: string[]): string[] {
  return [...new Set(folders)].filter((folder) => paths().isAbsolute(folder));
}

/** A run-time package has only `libz.so.1`, `libz.1.dylib` or `libssl-3-x64.dll`. The newest version comes first. */
function versionsIn(folders: string[], name: string): string[] {
  const { platform, arch } = host.process;
  const stem = name.replace(/\W/g, "\\$&");
  const versioned = isWindows
    ? new RegExp(`^(?:lib)?${stem}-(\\d+)(?:[._-]\\d+)*(?:-${arch})?\\.dll$`, "i")
    : new RegExp(`^lib${stem}${platform === "darwin" ? "[.-](\\d+)[.\\d]*\\.dylib" : "\\.so\\.(\\d+)[.\\d]*"}$`);
  const versionOf = (file: string): number => Number(versioned.exec(file)?.[1]);
  return folders.flatMap((folder) =>
    filesIn(folder)
      .filter((file) => versioned.test(file))
      .sort((a, b) => versionOf(b) - versionOf(a))
      .map((file) => paths().join(folder, file)),
  );
}

/** A folder on a search path may be missing, or closed to this user. */
function filesIn(folder: string): string[] {
  try {
    return fs().readdirSync(folder);
  } catch {
    return [];
  }
}

export function loadFailure(place: string, { message }: Error): string {
  const reason = message.replace(/^Failed to load shared library: /, "");
  return `${place}${isPath(place) ? "" : ", on the system's library path"}: ${reason}`;
}

export function missingSymbol(symbol: string, libraries: string[]): Error {
  const missing = `the symbol "${symbol}" is not in ${libraries.join(" or ")}`;
  const mangled = libraries.map((library) => mangledTwin(symbol, library)).find(Boolean);
  if (!mangled) return new Error(`${missing}: the library may be older than its header, or built without this feature`);
  return new Error(
    `${missing}, but the C++ symbol "${mangled}" is: it was compiled as C++, which mangles names. ` +
      `Declare it with C linkage, include that declaration where it is defined, and build the library again:\n\n` +
      `  #ifdef __cplusplus\n  extern "C" {\n  #endif\n  ... ${symbol}(...);\n  #ifdef __cplusplus\n  }\n  #endif`,
  );
}

/** Looks for the Itanium and MSVC spellings among the strings of the file. */
function mangledTwin(symbol: string, library: string): string | undefined {
  const name = symbol.replace(/\W/g, "\\$&");
  const sized = `${symbol.length}${name}`;
  const twin = new RegExp(`(?<=\\0_?)_Z(?:${sized}|N\\w{1,200}?${sized}E)\\w*|\\?${name}@[\\w@?$]*@[\\w@?$]+`);
  const files = isPath(library) ? [library] : systemFolders().map((folder) => paths().join(folder, library));
  const file = files.find((each) => fs().existsSync(each));
  return file && twin.exec(fs().readFileSync(file, "latin1"))?.[0];
}
