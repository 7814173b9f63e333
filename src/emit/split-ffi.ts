// To export a name and link it costs the engine about as much as to read a small function. So the façade of a large
// library does not load `ffi.js`. It has its own copies of the constants and plain functions that it uses, and the two
// modules share all the rest, which is in a third below them.
import { leadingLinks } from "./links.js";
import { FFI_CORE, MARKER_LINE } from "./marker.js";
import { BIND, INERT, type Standalone, takeStandalone, WORD } from "./standalone.js";

/** Fewer declarations do not pay for another module. */
const FEWEST = 300;

const RUNTIME = "./runtime/all.js";
const LIBRARY = /^const \$library = /m;
const MEMBER = new RegExp(String.raw`${INERT}|(?<![\w$\x80-\uffff]|[^.]\.)ffi\.(${WORD})`, "g");
/** The copies' names, and those of what they use. */
const OWN_NAME = /(?<![\w$])(?:ffi)?\$\w/;

/** From the JavaScript of the two modules, to the files that they become. */
export function splitFfi(ffi: string, index: string): [file: string, code: string][] {
  const imports = runtimeImports(ffi);
  const { taken, rest } = takeStandalone(ffi, new Set(imports.keys()));
  // `export *` passes on every name but `default`.
  if (taken.size < FEWEST || / as default\b/.test(ffi) || OWN_NAME.test(index))
    return Object.entries({ "ffi.js": ffi, "index.js": index });
  const moved = [...taken.values()];
  const library = moved.some(({ isFunction }) => isFunction) ? `import { $library } from "./${FFI_CORE}";\n` : "";
  const head = `${MARKER_LINE}\n${importsOf(moved, imports)}${library}export * from "./${FFI_CORE}";\n`;
  return [
    [FFI_CORE, rest.replace(LIBRARY, "export $&")],
    ["ffi.js", head + moved.map(({ text }) => text).join("")],
    ["index.js", withCopies(index, taken, imports)],
  ];
}

/** By local name, each entry of the list that the module takes from the run time. */
function runtimeImports(ffi: string): Map<string, string> {
  const lists = leadingLinks(ffi).filter(({ keyword, specifier }) => keyword === "import" && specifier === RUNTIME);
  const entries = lists.flatMap(({ names }) => entriesOf(names));
  return new Map(entries.flatMap((entry) => /(?<= )\$\w+$/.exec(entry)?.map((local) => [local, entry] as const) ?? []));
}

function entriesOf(names: string | undefined): string[] {
  return names?.match(/(?:"(?:[^"\\]|\\.)*"|[^,"])+/g)?.map((entry) => entry.trim()) ?? [];
}

function importsOf(users: Standalone[], imports: Map<string, string>): string {
  const used = new Set(users.flatMap((each) => each.imports));
  const entries = [...imports].filter(([local]) => used.has(local)).map(([, entry]) => entry);
  return listStatement("import", entries, ` from "${RUNTIME}"`);
}

function listStatement(keyword: string, entries: string[], from = ""): string {
  return entries.length === 0 ? "" : `${keyword} {\n  ${entries.join(",\n  ")},\n}${from};\n`;
}

function withCopies(index: string, taken: Map<string, Standalone>, imports: Map<string, string>): string {
  const used = new Set<string>();
  const localOf = (name: string): string | undefined => {
    if (!taken.has(name)) return undefined;
    used.add(name);
    return `ffi$${name}`;
  };
  const links = leadingLinks(index);
  const head = links.map(({ keyword, specifier, names, start, end }) => {
    const statement = `${index.slice(start, end)}\n`;
    if (specifier !== "./ffi.js") return statement;
    if (keyword === "import") return statement.replace('"./ffi.js"', `"./${FFI_CORE}"`);
    const [copied, shared]: [string[], string[]] = [[], []];
    for (const entry of entriesOf(names)) {
      const [name = "", exported = name] = entry.split(" as ");
      const local = localOf(name);
      if (local) copied.push(`${local} as ${exported}`);
      else shared.push(entry);
    }
    return listStatement("export", shared, ` from "./${FFI_CORE}"`) + listStatement("export", copied);
  });
  const body = index
    .slice((links.at(-1)?.end ?? MARKER_LINE.length) + 1)
    .replace(MEMBER, (text, name: string | undefined) => (name && localOf(name)) || text);
  const copies = [...taken].filter(([name]) => used.has(name));
  const [constants, functions] = [false, true].map((wanted) =>
    copies.flatMap(([name, { isFunction, copy }]) => (isFunction === wanted ? copy(`ffi$${name}`) : [])).join(""),
  );
  const needs = importsOf(
    copies.map(([, each]) => each),
    imports,
  );
  const calls =
    functions && `// Copies of the functions of ffi.js, which is therefore not loaded.\n${BIND}${functions}`;
  return `${MARKER_LINE}\n${needs}${head.join("")}${constants}${body}${calls}`;
}
