// What the lowered code of cases.c must do, whoever compiled it.
import { join } from "node:path";
import { expect } from "vitest";
import { readImage } from "../../../src/binary/index.js";
import { decoderFor } from "../../../src/learn/decode/index.js";
import { testWith } from "../../support/index.js";
import { buildLibrary, type Toolchain } from "./builds.js";
import { IMPORTS, runLowered, SEEN } from "./machine.js";

export const CASES = join(import.meta.dirname, "cases.c");
const [P, Q] = [0x8000_0000, 0x8000_1000];
const FORTY = Array.from({ length: 40 }, (_, index) => 100 + index);

interface Expected {
  result?: number;
  seen?: number[];
  end?: string;
  /** The words at P and Q afterwards. */
  p?: number[];
  q?: number[];
}

/** The function, its arguments, the words at P, and what it does. The word at Q is 9. */
const RUNS: [string, number[], number[], Expected][] = [
  ["swap", [P], [1, 2], { p: [2, 1] }],
  ["make_pair", [P, 5, 6], [], { p: [5, 6] }],
  ["both", [P, 5], [], { p: [5, 5] }],
  ["clear", [P], [1, 2, 3], { p: [0, 0, 3] }],
  ["advance", [P], [16, 32], { p: [24, 40] }],
  ["split", [P, Q], [1, 2], { q: [1, 2], seen: [2] }],
  ["reverse", [P], [1, 2, 3, 4], { p: [4, 3, 2, 1] }],
  ["copy_large", [P, Q], FORTY, { q: FORTY }],
  ["element", [P, -2], [], { result: P - 16 }],
  ["untag", [P + 5], [], { result: P }],
  ["narrow", [P], [0x1fe, 0x1ffff], { result: 0xffff - 2 }],
  ["either", [P, Q, 4], [], { result: P }],
  ["either", [P, Q, -4], [], { result: Q }],
  ["unsigned_either", [P, Q, 3], [], { result: Q }],
  ["unsigned_either", [P, Q, 2 ** 32 - 1], [], { result: P }],
  ["is_null", [0], [], { result: 1 }],
  ["is_null", [P], [], { result: 0 }],
  ["sign", [-1], [], { result: SEEN + 1, seen: [1] }],
  ["sign", [0], [], { result: 5 }],
  ["flag", [48], [], { seen: [1] }],
  ["flag", [47], [], {}],
  ["checked", [0, Q], [], { result: -22 }],
  ["checked", [P, 0], [], { result: -22 }],
  ["checked", [P, Q], [4], { result: 9, seen: [4] }],
  ["ranged", [3, 8], [], { seen: [1] }],
  ["ranged", [3, 7], [], {}],
  ["ranged", [4, 8], [], {}],
  ["wide_constant", [], [], { result: 0x123456789ab }],
  ["negative_constant", [], [], { result: -100000 }],
  ["retain", [P], [1], { p: [2] }],
  ["release", [P], [2], { p: [1] }],
  ["release", [P], [1], { p: [0], seen: [1] }],
  ["release_wide", [P], [0, 2], { p: [0, 1] }],
  ["release_wide", [P], [0, 1], { p: [0, 0], seen: [1] }],
  ["release_plainly", [P], [2], { p: [1] }],
  ["release_plainly", [P], [1], { p: [0], seen: [1] }],
  ["exchange", [P, 5], [4], { p: [5], result: 4 }],
  ["publish", [P, 4, 5], [4], { p: [5] }],
  ["tail", [P], [1, 2, 3], { result: 2, seen: [3] }],
  ["tail_if", [P], [1], { result: SEEN, seen: [1] }],
  ["tail_if", [0], [], { result: 0 }],
  ["tail_through", [IMPORTS.see, 4], [], { result: SEEN, seen: [5] }],
  ["many", [44], [], { result: SEEN + 1, seen: [44] }],
  ["tenth", [1, 2, 3, 4, 5, 6, 7, 8, 9, 10], [], { result: 10 }],
  ["deep", [6], [], { result: 6 }],
  ["fails", [P], [3], { result: 3 }],
  ["fails", [0], [], { end: "stop" }],
  ["rare", [P], [], { result: SEEN, seen: [1, 4] }],
  ["rare", [0], [], { result: SEEN + 1, seen: [1, 2, 3, 4] }],
  ["hooked", [8], [], { result: SEEN, seen: [8] }],
  ["imported", [], [], { result: IMPORTS.shared }],
  ["recall", [8], [], { result: 8, seen: [0] }],
];

const from = (first: number) => [0, 1, 2, 3, 4, 5, 7].map((step) => first + step);
/** What each can pass to `see`, where nothing is known of its argument. */
const SWITCHES = { choose: [...from(10), 99], choose_stored: from(200), choose_surely: from(0), interpret: [1, 2, 3] };

export function testLowering(toolchain: Toolchain, flags: string): void {
  testWith(toolchain.packages, `${toolchain.name} ${flags}`, () => {
    const image = readImage(buildLibrary(toolchain, CASES, ...flags.split(" ")), toolchain);
    const decoder = decoderFor(image);
    for (const [name, args, words, expected] of RUNS) {
      const outcomes = runLowered(image, decoder, name, args, { [P]: words, [Q]: [9] }).map((outcome) => ({
        ...outcome,
        p: outcome.wordsAt(P, expected.p?.length ?? 0),
        q: outcome.wordsAt(Q, expected.q?.length ?? 0),
      }));
      expect.soft(outcomes, `${name}(${args})`).toMatchObject([{ end: "return", seen: [], ...expected }]);
    }
    for (const [name, expected] of Object.entries(SWITCHES)) {
      const outcomes = runLowered(image, decoder, name, [undefined]);
      expect.soft(new Set(outcomes.flatMap(({ seen }) => seen)), name).toEqual(new Set(expected));
      expect
        .soft(
          outcomes.map(({ end }) => end),
          name,
        )
        .not.toContain("lost");
    }
    const opsOf = (name: string) =>
      decoder.decode(image.exported(name) as number, 1000).blocks.flatMap(({ ops }) => ops);
    const calls = (name: string) => opsOf(name).flatMap(({ kind, target }) => (kind === "call" ? [target] : []));
    expect.soft(calls("hooked"), "a hook may be set to anything").toEqual([undefined]);
    expect.soft(calls("sized"), "a stack probe is no call").toMatchObject([{ symbol: "touch" }]);
    expect.soft(decoder.decode(image.exported("choose") as number, 10)).toBeUndefined();
  });
}
