// `--format js`. The templates are the same in every output, so the package's build compiles them once.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { packagePath } from "../build/package.js";
import { MARKER_LINE } from "./marker.js";
import { declarationsOf, stripTypes } from "./print.js";
import { templateSource } from "./runtime.js";

interface Compiled {
  js: string;
  declarations: string;
}

/** In dist/. It is keyed by the source, so an entry cannot be stale. */
export const PRECOMPILED_FILE = "templates.json";

export function precompiledTemplates(): string {
  const sources = readdirSync(packagePath("templates")).map((file) => templateSource(file.replace(/\.ts$/, "")));
  return JSON.stringify(sources.map((source) => [source, compile(source)]));
}

export function moduleCompiler(): (source: string) => Compiled {
  const path = packagePath("dist", PRECOMPILED_FILE);
  const known = new Map<string, Compiled>(existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : []);
  return (source) => known.get(source) ?? compile(source);
}

function compile(source: string): Compiled {
  return { js: marked(stripTypes(source)), declarations: marked(declarationsOf(source)) };
}

/** The compiler drops or moves the first comment along with the statement below it. */
function marked(text: string): string {
  return `${MARKER_LINE}\n${text.replace(`${MARKER_LINE}\n`, "")}`;
}
