import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { ROOT } from "../../support/project.js";

/** The files of an example, with its main.ts also as main.js, since Node.js 20 reads neither types nor `using`. */
export function exampleFiles(name: string): Record<string, string> {
  const folder = join(ROOT, "examples", name);
  const names = readdirSync(folder).filter((file) => /\.([ch]|ts|mjs)$/.test(file));
  const files = Object.fromEntries(names.map((file) => [file, readFileSync(join(folder, file), "utf8")]));
  return { ...files, "main.js": transformSync(files["main.ts"], { loader: "ts", target: "node20" }).code };
}
