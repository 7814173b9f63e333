// Each export costs the engine about as much to load as a small function, and a façade uses few of a library's
// constants. So where there are many, `--format js` leaves them in `ffi.js` and has all the rest in a module below it.
import { leadingLinks } from "./links.js";
import { FFI_CORE, MARKER_LINE } from "./marker.js";

/** Fewer do not pay for another module. */
const FEWEST = 300;
const LITERAL = /^export const ([\w$]+) = (?:-?\d[\w.+-]*|"(?:[^"\\\n]|\\.)*");\n/gm;

/** From the JavaScript of the two modules, to the files that they become. */
export function splitConstants(ffi: string, index: string): [file: string, code: string][] {
  const used = new Set(`${ffi.replace(LITERAL, "")}\n${index}`.match(/[\w$]+/g));
  const unused: string[] = [];
  const core = ffi.replace(LITERAL, (statement, name: string) => {
    if (used.has(name)) return statement;
    unused.push(statement);
    return "";
  });
  // `export *` passes on every name but that one.
  if (unused.length < FEWEST || / as default\b/.test(ffi)) return Object.entries({ "ffi.js": ffi, "index.js": index });
  return [
    [FFI_CORE, core],
    ["ffi.js", `${MARKER_LINE}\nexport * from "./${FFI_CORE}";\n${unused.join("")}`],
    ["index.js", importingCore(index)],
  ];
}

function importingCore(index: string): string {
  const links = leadingLinks(index).filter(({ specifier }) => specifier === "./ffi.js");
  return links.reduceRight(
    (code, { end }) => `${code.slice(0, end - '"./ffi.js";'.length)}"./${FFI_CORE}";${code.slice(end)}`,
    index,
  );
}
