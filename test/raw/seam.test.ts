// Another back end is added behind two seams, so nothing outside them may depend on koffi.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/index.js";

const files = ["src", "templates"].flatMap((top) =>
  readdirSync(join(ROOT, top), { recursive: true })
    .filter((file) => file.endsWith(".ts"))
    .map((file) => `${top}/${file.replaceAll("\\", "/")}`),
);
const linesOf = (file) => readFileSync(join(ROOT, file), "utf8").split("\n");
const naming = (chosen) =>
  chosen.flatMap((file) => linesOf(file).flatMap((line) => (/koffi/i.test(line) ? `${file}: ${line.trim()}` : [])));

const SEAMS = ["src/backend/index.ts", "templates/native.ts"];
const isBehindSeam = (file) => /^(src\/backend\/koffi\/|templates\/backend-)/.test(file);

test("koffi is named only behind the seams", () => {
  expect(naming(files.filter(isBehindSeam))).toContain(
    'templates/backend-koffi-load.ts: import type koffiModule from "koffi";',
  );
  expect(naming(files.filter((file) => !isBehindSeam(file) && !SEAMS.includes(file)))).toEqual([]);
});

test("a seam only chooses its back end", () => {
  expect(naming(SEAMS)).toEqual([
    'src/backend/index.ts: import { koffi } from "./koffi/lowering.js";',
    "src/backend/index.ts: export const backend: Backend = koffi;",
    'templates/native.ts: } from "./backend-koffi.js";',
  ]);
});

test("only the seam imports a back end", () => {
  const importers = files.filter((file) => !isBehindSeam(file) && /from "\.\/backend-/.test(linesOf(file).join()));
  expect(importers).toEqual(["templates/native.ts"]);
});
