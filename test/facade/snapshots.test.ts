// What these façades do is tested beside this file; the snapshots show a change in how they read.
import { expect, test } from "vitest";
import { bind, networklibFiles, typeCheck } from "../support/index.js";
import { poolLibrary } from "./pool.js";

const BINDINGS = {
  networklib: () => bind({ name: "networklib", files: networklibFiles(), options: { sources: "networklib.c" } }),
  pool: async () => (await poolLibrary()).binding,
};

test.each(Object.keys(BINDINGS))("%s", async (name) => {
  const binding = await BINDINGS[name]();
  for (const file of ["index.ts", "ffi.ts"]) {
    await expect(binding.read(file)).toMatchFileSnapshot(`__snapshots__/${name}/${file}.snap`);
  }
  expect(typeCheck(binding.out)).toBe("");
});
