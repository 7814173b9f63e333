// A damaged file gives no image, or one whose code can be lowered without a throw and within the limit.
import { readFileSync, writeFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import type { Image } from "../../src/binary/image.js";
import { readImage } from "../../src/binary/index.js";
import { imageOf } from "../../src/binary/layout.js";
import { type Code, NONE } from "../../src/learn/code.js";
import { decoderFor } from "../../src/learn/decode/index.js";
import { testWith } from "../support/index.js";
import { buildLibrary, TOOLCHAINS } from "./decode/builds.js";
import { CASES } from "./decode/suite.js";

const [LIMIT, CELLS] = [300, 300];
const [SEED, RUNS] = [14, 100];
const SUCCESSORS = { branch: 2, return: 0, stop: 0, lost: 0 };

function faultsIn({ blocks, instructions }: Code): unknown[] {
  const isCell = (cell: number) => Number.isInteger(cell) && cell >= NONE && cell < CELLS;
  const ops = blocks
    .flatMap((block) => block.ops)
    .filter(
      ({ to, a, b, value, size }) =>
        ![to, a, b].every(isCell) || !Number.isSafeInteger(value) || ![1, 2, 4, 8].includes(size),
    );
  const ends = blocks.filter(
    ({ end, next }) =>
      next.length !== (SUCCESSORS[end] ?? (next.length || 1)) || !next.every((index) => index > 0 && blocks[index]),
  );
  return [...ops, ...ends, ...(instructions > LIMIT ? [instructions] : [])];
}

/** Gives how many of them could be lowered. */
function lowerAll(image: Image, addresses: unknown[]): number {
  const decoder = decoderFor(image);
  const codes = addresses.flatMap((address) => {
    if (typeof address !== "number") return [];
    decoder.stubAt(address);
    return decoder.decode(address, LIMIT) ?? [];
  });
  expect(codes.flatMap(faultsIn)).toEqual([]);
  return codes.length;
}

const { gcc, mingw, armLinux, armMac, mac, armWindows } = TOOLCHAINS;

for (const toolchain of [gcc, mingw, armLinux, armMac, mac, armWindows]) {
  testWith(toolchain.packages, `a library from ${toolchain.name}`, () => {
    const path = buildLibrary(toolchain, CASES, "-O2");
    const whole = readFileSync(path);
    // Most of a small library is padding, and half of the damage goes to its headers.
    const used = [...whole.keys()].filter((at) => whole[at] !== 0);
    const place = fc.oneof(
      fc.nat(1023),
      fc.nat(used.length - 1).map((index) => used[index]),
    );
    const patch = fc.oneof(
      fc.uint8Array({ minLength: 1, maxLength: 4 }),
      fc.constantFrom(Buffer.alloc(8, 255), Buffer.alloc(4)),
    );
    const length = fc
      .option(fc.nat(whole.length), { freq: 2 })
      .map((cut) => (cut !== null && cut % 4 === 0 ? cut : undefined));
    let [refused, lowered] = [0, 0];
    const survives = (patches: [number, Uint8Array][], cut: number | undefined) => {
      const bytes = Buffer.from(whole);
      for (const [at, damage] of patches) Buffer.from(damage).copy(bytes, at);
      writeFileSync(path, bytes.subarray(0, cut));
      const image = readImage(path, toolchain);
      if (!image) refused++;
      else
        lowered += lowerAll(
          image,
          ["choose", "choose_surely", "interpret", "rare", "deep", "release"].map(image.exported),
        );
    };
    const patches = fc.array(fc.tuple(fc.noBias(place), patch), { minLength: 1, maxLength: 12 });
    fc.assert(fc.property(patches, length, survives), { seed: SEED, numRuns: RUNS, endOnFailure: true });
    expect(Math.min(refused, lowered)).toBeGreaterThan(0);
  });
}

test.each(["x64", "arm64"] as const)("any bytes as %s code", (arch) => {
  const survives = (code: Uint8Array, os: Image["os"]) => {
    const span = { address: 0x1000, size: code.length, region: "code" as const, bytes: Buffer.from(code) };
    const layout = {
      dependencies: [],
      searchFolders: [],
      segments: [span],
      regions: [span],
      exported: () => undefined,
    };
    const image = imageOf({ ...layout, pointers: new Map(), importSlots: new Set(), starts: [0x1000] }, { os, arch });
    const addresses = Array.from({ length: code.length / 4 }, (_, index) => 0x1000 + index * 4);
    expect(lowerAll(image, addresses)).toBeGreaterThan(0);
  };
  const code = fc.noBias(fc.uint8Array({ minLength: 128, maxLength: 128 }));
  fc.assert(fc.property(code, fc.constantFrom("linux", "win32"), survives), {
    seed: SEED,
    numRuns: RUNS,
    endOnFailure: true,
  });
});
