// What is shipped is the source, compiled, and says whose it is.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { expect, test } from "vitest";
import { BIN, project, ROOT, run } from "../support/index.js";

const DIST = join(ROOT, "dist");
const read = (...path: string[]) => readFileSync(join(...path), "utf8");
const scripts = readdirSync(DIST, { recursive: true, encoding: "utf8" }).filter((file) =>
  /^(?!cjs).*\.c?js$/.test(file),
);

/** The text of everything that is bundled, by its path in the repository. */
function bundledSources(): Map<string, string> {
  return new Map(
    scripts.flatMap((file) => {
      const { sources, sourcesContent } = JSON.parse(read(DIST, `${file}.map`));
      return sources.map((path, index) => [relative(ROOT, join(DIST, dirname(file), path)), sourcesContent[index]]);
    }),
  );
}

test("each script names its source map, and that has our sources as they are written", () => {
  for (const file of scripts) expect(read(DIST, file).slice(-200)).toMatch(/\n\/\/# sourceMappingURL=.*\.map\n$/);
  const own = [...bundledSources()].filter(([path]) => path.startsWith("src/"));
  expect(own.length).toBeGreaterThan(100);
  expect(own.filter(([path, text]) => text !== read(ROOT, path)).map(([path]) => path)).toEqual([]);
});

test("every package that is shipped has its notice", () => {
  const mapped = [...bundledSources().keys()].flatMap(
    (path) => /.*node_modules\/((@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? [],
  );
  expect(mapped).toContain("commander");
  const notices = read(DIST, "THIRD-PARTY-LICENSES.txt").split(`${"-".repeat(80)}\n`);
  const named = notices.filter((text) => /copyright/i.test(text)).map((text) => text.split(" ")[0]);
  expect(named.sort()).toEqual([...new Set([...mapped, "@ts-morph/common", "tree-sitter-c"])].sort());
});

test("an internal error's trace names lines of the source, also from cached bytecode", () => {
  const cwd = project({
    "a.h": "int a(void);",
    "fault.cjs": `const fs = require("node:fs");
      const { mkdirSync } = fs;
      fs.mkdirSync = (path, options) => {
        if (path.endsWith("faulty")) throw new TypeError("unforeseen");
        return mkdirSync(path, options);
      };`,
  });
  const generate = (out: string) => run(process.execPath, ["-r", "./fault.cjs", BIN, "a.h", "-o", out], { cwd });
  const [first, sound, second] = ["faulty", "sound", "faulty"].map(generate);
  expect(sound.status).toBe(0);
  for (const { stderr } of [first, second]) {
    expect(stderr).toContain("internal error: TypeError: unforeseen");
    const [, file, line, column] = /gen-facade\/(src\/\S+\.ts):(\d+):(\d+)/.exec(stderr) ?? [];
    expect(
      read(ROOT, file)
        .split("\n")
        [Number(line) - 1].slice(Number(column) - 1),
    ).toMatch(/^mkdirSync\(/);
  }
});
