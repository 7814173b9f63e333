import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const FOLDER = join(import.meta.dirname, "fixtures");

/** The headers under fixtures/, each with what it says of itself. */
export const FIXTURES = readdirSync(FOLDER, { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".h"))
  .sort()
  .map((name) => {
    const text = readFileSync(join(FOLDER, name), "utf8");
    return {
      name,
      text,
      triple: /^\/\/ target: (\S+)/m.exec(text)?.[1] ?? "x86_64-linux-gnu",
      compiler: /^\/\/ compiler: (\S+)/m.exec(text)?.[1] ?? "gcc",
      expected: [...text.matchAll(/^\/\/= (.*)/gm)].map(([, line]) => line),
    };
  });
