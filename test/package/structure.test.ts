// Data moves one way, and so do imports. Those of types count too.
import { expect, test } from "vitest";
import { circlesIn, sourceImports } from "./imports.js";

/** A folder of src/ imports only from the lines above its own. The helpers on the first may import each other. */
const LAYERS = [
  ["amended.ts", "diagnostics.ts", "flat-mapped.ts", "group-by.ts", "memoize.ts", "paths.ts", "package", "text"],
  ["c"],
  ["config", "preprocess", "binary", "backend", "facts"],
  ["parse", "read"],
  ["infer", "learn"],
  ["emit", "inspect"],
  ["build"],
  ["verify", "audit"],
  ["cli", "plugin"],
  ["bin.ts", "index.ts"],
];
/** Where not even files import each other in a circle. */
const WITHOUT_CIRCLES = [
  "c",
  "config",
  "backend",
  "facts",
  "learn",
  "read",
  "infer",
  "inspect",
  "verify",
  "cli",
  "plugin",
];

const graph = sourceImports();
const folderOf = (file: string) => file.split("/")[0];
const layerOf = (file: string) => LAYERS.findIndex((layer) => layer.includes(folderOf(file)));

test("every folder has its layer", () => {
  expect([...new Set([...graph.keys()].filter((file) => layerOf(file) < 0).map(folderOf))]).toEqual([]);
});

test("imports lead only to earlier layers", () => {
  const isAllowed = (from: string, to: string) =>
    folderOf(from) === folderOf(to) || layerOf(to) < layerOf(from) || layerOf(to) === 0;
  const wrong = [...graph].flatMap(([from, all]) =>
    all.filter((to) => !isAllowed(from, to)).map((to) => `${from} > ${to}`),
  );
  expect(wrong).toEqual([]);
});

test(`no imports go in a circle in ${WITHOUT_CIRCLES.join(", ")}`, () => {
  expect(circlesIn(new Map([...graph].filter(([file]) => WITHOUT_CIRCLES.includes(folderOf(file)))))).toEqual([]);
});

test("a circle is found, and two ways to one file are none", () => {
  const diamond = { a: ["b", "c"], b: ["d"], c: ["d"] };
  expect(circlesIn(new Map(Object.entries(diamond)))).toEqual([]);
  expect(circlesIn(new Map(Object.entries({ ...diamond, d: ["b"] })))).toEqual(["b > d > b"]);
});
