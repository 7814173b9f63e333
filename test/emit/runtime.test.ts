import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compileFolder } from "../../src/emit/compile.js";
import { templateSource } from "../../src/emit/runtime.js";
import { output, project, ROOT } from "../support/index.js";

test("all templates can be merged into one module, and each still has its exports", () => {
  const names = readdirSync(join(ROOT, "templates")).map((file) => file.replace(".ts", ""));
  const files = compileFolder(new Map(), new Map(names.map((name) => [name, templateSource(name)])));
  const program = `
    ${names.map((name) => `import "./runtime/${name}.js";`).join("\n")}
    import { errno, readString } from "./runtime/memory.js";
    console.log(readString(Uint8Array.of(104, 105, 0)), typeof errno());`;
  const cwd = project({ ...Object.fromEntries(files), "main.js": program });
  expect(output(process.execPath, ["main.js"], { cwd })).toBe("hi number\n");
});
