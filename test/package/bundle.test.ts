import { join } from "node:path";
import { expect } from "vitest";
import { BIN, bind, contentsOf, output, project, testWith } from "../support/index.js";

for (const [debian, headers] of [
  ["libsqlite3-dev", "sqlite3.h"],
  ["libyaml-dev", "yaml.h"],
]) {
  testWith(
    [debian],
    `the bundle writes for ${headers} what the sources do, without the TypeScript compiler`,
    async () => {
      const cwd = project({
        "spy.cjs": 'process.on("exit", () => console.log(Object.keys(require.cache).join("\\n")));',
      });
      const loaded = output(process.execPath, ["-r", "./spy.cjs", BIN, headers, "-o", "out"], { cwd });
      expect(loaded).toContain("tree-sitter");
      expect(loaded).not.toContain("ts-morph");
      expect(contentsOf(join(cwd, "out"))).toEqual(contentsOf((await bind({ options: { headers } })).out));
    },
  );
}
