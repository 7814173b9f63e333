// The templates that generated code reaches.
import { readFileSync } from "node:fs";
import { packagePath } from "../package/path.js";
import { leadingLinks, moduleIn } from "./links.js";
import { MARKER_LINE } from "./marker.js";

/** By name, sorted: the templates that `modules` import, and those that these import. */
export function reachedTemplates(modules: string[]): Map<string, string> {
  const found = new Map<string, string>();
  const visit = (text: string, folder: "./" | "./runtime/"): void => {
    for (const { specifier } of leadingLinks(text)) {
      const name = moduleIn(folder, specifier);
      if (name === undefined || found.has(name)) continue;
      const source = templateSource(name);
      found.set(name, source);
      visit(source, "./");
    }
  };
  for (const text of modules) visit(text, "./runtime/");
  return new Map([...found].sort(([a], [b]) => (a < b ? -1 : 1)));
}

export function templateSource(name: string): string {
  return `${MARKER_LINE}\n${readFileSync(packagePath("templates", `${name}.ts`), "utf8").replaceAll("\r\n", "\n")}`;
}
