import { join } from "node:path";
import { expect, test } from "vitest";
import { bind, describeWith, LIBRARIES, optionsFor, typeCheck, writeFiles } from "../support/index.js";
import { readComments } from "./hovers.js";
import { poolLibrary } from "./pool.js";

test("misuse does not compile", async () => {
  const { binding } = await poolLibrary();
  const misuses = [
    "new Item(box, 1)",
    "box.add(pool)",
    "pool.getLabel().number()",
    "new Item(null, 1)",
    'new Item(pool, "1")',
    "new Label()",
    "Pool.adopt(box.pointer)",
    "ffi.lib_pool_count(box.pointer)",
    "pool.visit(null)",
  ];
  const program = (lines: string[]) => `
    import * as ffi from "./generated/lib/ffi.js";
    import { Box, Item, Label, Pool } from "./generated/lib/index.js";
    using pool = new Pool();
    using box = new Box();
    box.add(new Item(pool, pool.getLabel()?.number() ?? ffi.lib_pool_count(pool.pointer)));
    export type Seen = Label;
    ${lines.join("\n")}`;
  writeFiles(binding.dir, { "use.ts": program(misuses.map((line) => `// @ts-expect-error\n${line};`)) });
  expect(typeCheck(join(binding.dir, "use.ts"))).toBe("");
});

for (const library of LIBRARIES) {
  describeWith([library.debian, "pkg-config"], library.name, () => {
    test("its façade type-checks under strict and holds no any, no HTML and no dead link", async () => {
      const binding = await bind({ options: optionsFor(library) });
      expect(typeCheck(binding.out)).toBe("");
      const code = binding.read("index.ts").replace(/\/\*\*[\s\S]*?\*\//g, "");
      expect(code).not.toMatch(/(:|\bas|\|) any\b(?![:,])/);
      const { links, deadLinks, html, tags } = readComments(join(binding.out, "index.ts"));
      expect(links).toBeGreaterThan(0);
      expect({ deadLinks, html }).toEqual({ deadLinks: [], html: [] });
      expect(["param", "returns", "throws", "deprecated"]).toEqual(expect.arrayContaining([...tags]));
    });
  });
}
