import { readFileSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { createJiti, type Jiti } from "jiti";
import { type ParseError, parse, printParseErrorCode } from "jsonc-parser";
import { InputError, type Place } from "../diagnostics.js";
import { displayPath } from "../paths.js";
import { decodeText } from "../text/decode.js";
import { placeAt } from "../text/source-line.js";
import { defineConfig } from "./define.js";
import { locateKey } from "./locate.js";
import type { BindingOptions } from "./options.js";
import { validateConfig } from "./validate.js";

export interface ConfigFile {
  path: string;
  /** What its relative paths are taken from. */
  dir: string;
  text: string;
  bindings: Partial<BindingOptions>[];
  /** The file and the modules it imports by a relative path. */
  files: string[];
  /** Whether those files alone decide its value, so that it need not be run again while they stay the same. */
  selfContained: boolean;
}

const IMPORT = /\b(?:from|import|require)\s*\(?\s*(["'])(.+?)\1/g;
const HARMLESS_IMPORT = /^(gen-facade|(node:)?(path|url))$/;
const OUTSIDE_STATE =
  /\b(process|globalThis|global|Date|fetch|random|Bun|Deno|env)\b|\b(import|require)\s*\(\s*[^"'\s]/;

export async function loadConfig(path: string): Promise<ConfigFile> {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) {
    throw new InputError({ message: `the config file ${displayPath(path)} does not exist` });
  }
  const text = decodeText(readFileSync(path));
  // The virtual module lets a config work where gen-facade is run but not installed.
  const jiti = createJiti(path, { moduleCache: false, virtualModules: { "gen-facade": { defineConfig } } });
  const value = /\.jsonc?$/i.test(path) ? parseJson(path, text) : await evaluate(jiti, path, text);
  const bindings = validateConfig(value, (key) => locateKey(path, text, key));
  return { path, dir: dirname(path), text, bindings, ...traceImports(jiti, path) };
}

/** Comments and trailing commas are allowed. */
function parseJson(path: string, text: string): unknown {
  const errors: ParseError[] = [];
  const value = parse(text, errors, { allowTrailingComma: true });
  const [first] = errors;
  if (!first) return value;
  const cause = printParseErrorCode(first.error)
    .replace(/\B[A-Z]/g, " $&")
    .toLowerCase();
  throw new InputError({ message: `the config is not JSON: ${cause}`, place: placeAt(path, text, first.offset) });
}

async function evaluate(jiti: Jiti, path: string, source: string): Promise<unknown> {
  let exported: object;
  try {
    const options = { filename: path, forceTranspile: true, async: /\bawait\b/.test(source) };
    const module = (await jiti.evalModule(source, options)) ?? {};
    exported = await ((module as { default?: object }).default ?? module);
  } catch (error) {
    const message = (error instanceof Error ? error.message : String(error)).split("\n")[0]?.trim();
    throw new InputError({ message: `the config cannot be loaded: ${message}`, place: placeOfError(error, path) });
  }
  if (/\bdefault\b|\bmodule\.exports\b/.test(source)) return exported;
  throw new InputError({
    message: "the config has no default export",
    hint: 'end it with: export default defineConfig({ headers: "..." })',
    place: { file: path, line: 1, column: 1 },
  });
}

function placeOfError(error: unknown, file: string): Place {
  const trace = error instanceof Error ? `${error.message}\n${error.stack}` : "";
  const [, line = 1, column = 1] = /^:(\d+):(\d+)/.exec(trace.split(file)[1] ?? "") ?? [];
  // The parser counts columns from 0. A stack trace has the line of the source, but a column of the compiled code.
  return { file, line: Number(line), column: trace.startsWith("ParseError") ? Number(column) + 1 : 1 };
}

function traceImports(jiti: Jiti, path: string): Pick<ConfigFile, "files" | "selfContained"> {
  const files = new Set([path]);
  let selfContained = true;
  for (const file of files) {
    const text = decodeText(readFileSync(file));
    if (OUTSIDE_STATE.test(text)) selfContained = false;
    for (const [, , specifier = ""] of text.matchAll(IMPORT)) {
      const options = { parentURL: pathToFileURL(file), try: true };
      const local = specifier.startsWith(".") ? jiti.esmResolve(specifier, options) : undefined;
      if (local) files.add(fileURLToPath(local));
      else if (!HARMLESS_IMPORT.test(specifier)) selfContained = false;
    }
  }
  return { files: [...files], selfContained };
}
