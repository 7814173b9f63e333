// In real libraries, all code that the exports reach can be followed, and returns with the stack that it was given.
import { join } from "node:path";
import { expect } from "vitest";
import { readImage } from "../../src/binary/index.js";
import { decoderFor } from "../../src/learn/decode/index.js";
import { output, testWith } from "../support/index.js";
import { unbalanced } from "./decode/stack-balance.js";

const LIBRARIES = [
  ["libsqlite3-dev", "sqlite3", "sqlite3_exec", 1000],
  ["liblua5.4-dev", "lua5.4", "lua_pcallk", 100],
] as const;

for (const [debian, name, symbol, least] of LIBRARIES) {
  testWith([debian, "pkg-config"], `what ${symbol} reaches`, () => {
    const folder = output("pkg-config", ["--variable=libdir", name]).trim();
    const image = readImage(join(folder, `lib${name}.so`), { os: "linux", arch: process.arch as "x64" | "arm64" });
    const decoder = decoderFor(image);
    const reached = new Set([image.exported(symbol) as number]);
    const faults = [];
    for (const address of reached) {
      const code = decoder.decode(address, 100_000);
      for (const { target } of code.blocks.flatMap(({ ops }) => ops))
        if (typeof target === "number") reached.add(target);
      if (code.blocks.some(({ end }) => end === "lost") || unbalanced(code, decoder.convention)) faults.push(address);
    }
    expect(faults).toEqual([]);
    expect(reached.size).toBeGreaterThan(least);
  });
}
