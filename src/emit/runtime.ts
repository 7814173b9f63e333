// The templates that generated code reaches.
import { readFileSync } from "node:fs";
import { packagePath } from "../package/path.js";
import { MARKER_LINE } from "./marker.js";

const FROM_OUTPUT = /^(?:import|export|\}) (?:.* )?from "\.\/runtime\/([\w-]+)\.js";$/gm;
const FROM_TEMPLATE = /^(?:import|export|\}) .*"\.\/([\w-]+)\.js";$/gm;

/** By name, sorted: the templates that `modules` import, and those that these import. */
export function reachedTemplates(modules: string[]): Map<string, string> {
  const found = new Map<string, string>();
  const visit = (text: string, pattern: RegExp): void => {
    for (const [, name = ""] of text.matchAll(pattern)) {
      if (found.has(name)) continue;
      const source = templateSource(name);
      found.set(name, source);
      visit(source, FROM_TEMPLATE);
    }
  };
  for (const text of modules) visit(importsOf(text), FROM_OUTPUT);
  return new Map([...found].sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** They stand before the first declaration of a module that may be megabytes long. */
function importsOf(text: string): string {
  const end = text.search(/^(?:\/\*\*|export (?:const|class|function) )/m);
  return end < 0 ? text : text.slice(0, end);
}

export function templateSource(name: string): string {
  return `${MARKER_LINE}\n${readFileSync(packagePath("templates", `${name}.ts`), "utf8").replaceAll("\r\n", "\n")}`;
}
