// The tutorial tests as data: their files are run with a `tutorial` that only keeps its argument.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { root } from "../../scripts/lib/root.mjs";
import type { Tutorial } from "../../test/tutorials/tutorial.js";

const FOLDER = join(root, "test/tutorials");

export const TUTORIAL_NAMES: string[] = readdirSync(FOLDER).flatMap((file) => /^(.*)\.test\.ts$/.exec(file)?.[1] ?? []);

export function tutorialNamed(name: string): Tutorial {
  const { code } = transformSync(readFileSync(join(FOLDER, `${name}.test.ts`), "utf8"), {
    loader: "ts",
    format: "cjs",
  });
  let found: Tutorial | undefined;
  const tutorial = (_title: string, given: Tutorial): void => {
    found = given;
  };
  new Function("require", "module", code)(() => ({ tutorial }), {});
  if (!found) throw new Error(`${name}.test.ts has no tutorial`);
  return found;
}
