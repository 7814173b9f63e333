// Where a library may be, and why a symbol may not be in it. The working directory is never searched.
import { host } from "./host.js";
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
  const folders = given.filter(isFolder).map((folder) => paths().resolve(folder));
  const chosen = given.filter((path) => !isFolder(path))[index];
  if (chosen !== undefined) {
    yield* isPath(chosen) ? [paths().resolve(chosen)] : onSystem(chosen);
    return;
  }
  const isKnown = file.candidates.length > 0;
  const candidates = isKnown ? file.candidates : usualNames(file.name);
  for (const folder of folders) {
    yield* candidates.map((candidate) => paths().join(folder, paths().basename(candidate)));
    if (!isKnown) yield* versionsIn([folder], file.name);
  }
  if (folders.length > 0 && index === 0) return;
  for (const candidate of candidates) yield* isPath(candidate) ? beside(moduleUrl, candidate) : onSystem(candidate);
  if (!isKnown) yield* versionsIn(systemFolders(), file.name);
}

function isPath(name: string): boolean {
  return /[\\/]/.test(name);
}

function isFolder(path: string): boolean {
  return fs().existsSync(path) && fs().statSync(path).isDirectory() && (isPath(path) || /^\.\.?$/.test(path));
}

function usualNames(name: string): string[] {
  const { platform } = host.process;
  if (platform === "win32") return [`${name}.dll`, `lib${name}.dll`];
  return [`lib${name}.${platform === "darwin" ? "dylib" : "so"}`];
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

/** Given a bare name, the loaders of macOS and Windows would also look in the working directory. */
function onSystem(name: string): string[] {
  return host.process.platform === "linux" ? [name] : systemFolders().map((folder) => paths().join(folder, name));
}

function systemFolders(): string[] {
  const { platform, arch, env, execPath } = host.process;
  const listed = (variable: string): string[] => env[variable]?.split(paths().delimiter) ?? [];
  const multiarch = `${arch === "x64" ? "x86_64" : "aarch64"}-linux-gnu`;
  const folders = {
    win32: [paths().dirname(execPath), ...listed("SystemRoot").map((root) => `${root}\\System32`), ...listed("PATH")],
    darwin: [...listed("DYLD_LIBRARY_PATH"), "/opt/homebrew/lib", "/usr/local/lib", "/opt/local/lib", "/usr/lib"],
  }[platform] ?? [
    ...listed("LD_LIBRARY_PATH"),
    ...["/usr/local/lib", "/usr/lib", "/lib"].flatMap((folder) => [`${folder}/${multiarch}`, `${folder}64`, folder]),
  ];
  return folders.filter((folder) => paths().isAbsolute(folder));
}

/** A run-time package has only `libz.so.1`. The newest version comes first. */
function versionsIn(folders: string[], name: string): string[] {
  const versionOf = (file: string): number | undefined => {
    const [, digits] =
      (file.startsWith(`lib${name}`) &&
        /^(?:\.so\.|\.|-)(\d+)(?:\.dylib|\.dll|(?:\.\d+)*)$/.exec(file.slice(name.length + 3))) ||
      [];
    return digits === undefined ? undefined : Number(digits);
  };
  return folders.filter(isFolder).flatMap((folder) =>
    fs()
      .readdirSync(folder)
      .filter((file) => versionOf(file) !== undefined)
      .sort((a, b) => (versionOf(b) ?? 0) - (versionOf(a) ?? 0))
      .map((file) => paths().join(folder, file)),
  );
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
