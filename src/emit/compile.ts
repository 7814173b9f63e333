// `--format js`.
import { transformSync } from "oxc-transform";
import { MARKER, MARKER_LINE } from "./marker.js";
import { importingMergedRuntime, mergeRuntime } from "./merge-runtime.js";
import { splitFfi } from "./split-ffi.js";

const DOC_COMMENT = /^\t*\/\*\*(?:[^*]|\*(?!\/))*\*\/\n/gm;
/** The compiler gives each item of a list a line, also where they are the types of a signature. */
const TALL_LIST = /\[\n(?:\t+(?:"[\w.]*"|\d+),?\n)+\t*\]/g;
/** It also puts all the names that a module passes on in one line. */
const WIDE_EXPORT = /^export \{ ([^"\n]{100,}) \}(?= from "\.\/ffi\.js";$)/gm;
/** The variable of a bound symbol. At the top of a module, a thousand of `let` take longer to load than of `var`. */
const BOUND_SYMBOL = /^let (?=\S+\$;$)/gm;
const REFERENCE = /^\/\/\/ <reference .*\n/gm;

/** Without it the files would be taken for CommonJS inside a package of that type. */
const PACKAGE_JSON = `{ "//": "${MARKER}.",\n  "type": "module"\n}\n`;

/** From TypeScript sources by name, to JavaScript and declaration files by path. */
export function compileFolder(modules: Map<string, string>, templates: Map<string, string>): Map<string, string> {
  const files = new Map([["package.json", PACKAGE_JSON]]);
  const compile = (name: string, source: string): string => {
    const { js, declarations } = compileModule(name, source);
    files.set(`${name}.d.ts`, declarations);
    return js;
  };
  for (const [name, source] of modules)
    files.set(`${name}.js`, importingMergedRuntime(compile(name, source).replace(BOUND_SYMBOL, "var ")));
  const [ffi, index] = [files.get("ffi.js"), files.get("index.js")];
  if (ffi && index) for (const [file, code] of splitFfi(ffi, index)) files.set(file, code);
  const runtime = new Map([...templates].map(([name, source]) => [name, compile(`runtime/${name}`, source)]));
  for (const [file, code] of mergeRuntime(runtime)) files.set(`runtime/${file}`, code);
  return files;
}

/** TSDoc is left to the declarations, since in the module it would only slow the import. */
function compileModule(name: string, source: string): { js: string; declarations: string } {
  const { code, declaration, errors } = transformSync(`${name}.ts`, source, {
    target: "es2022",
    typescript: { onlyRemoveTypeImports: true, declaration: {} },
  });
  if (errors.length > 0 || declaration === undefined) {
    throw new Error(
      `the generated ${name}.ts does not compile:\n${errors.map((each) => each.codeframe ?? each.message).join("\n")}`,
    );
  }
  return {
    js: tidy(code.replace(DOC_COMMENT, "").replace(REFERENCE, "").replace(TALL_LIST, onOneLine)),
    declarations: tidy(
      `${source.match(REFERENCE)?.join("") ?? ""}${linkedImports(source, declaration)}${declaration.replace(REFERENCE, "")}`,
    ),
  };
}

/** The compiler drops an import that only links in comments need. */
function linkedImports(source: string, declaration: string): string {
  const isLost = (link: string, imported: RegExp): boolean => declaration.includes(link) && !imported.test(declaration);
  const errors = /^import [^\n]*\bNativeError\b[^\n]* (from "[^"]+";)$/m;
  const ffi = isLost("{@link ffi.", /^import \* as ffi /m) ? 'import * as ffi from "./ffi.js";\n' : "";
  const origin = isLost("{@link NativeError}", errors) && errors.exec(source)?.[1];
  return origin ? `${ffi}import type { NativeError } ${origin}\n` : ffi;
}

/** The compiler indents with tabs, and drops the first comment along with the statement below it. */
function tidy(text: string): string {
  const indented = text
    .replace(/^\t*\*/gm, (start) => `${start.slice(0, -1)} *`)
    .replace(/^\t+/gm, (tabs) => "  ".repeat(tabs.length))
    .replace(WIDE_EXPORT, (_, names: string) => `export {\n  ${names.replaceAll(", ", ",\n  ")},\n}`);
  return `${MARKER_LINE}\n${indented.replace(`${MARKER_LINE}\n`, "")}`;
}

function onOneLine(list: string): string {
  return list.replace(/,\n\t*/g, ", ").replace(/\n\t*/g, "");
}
