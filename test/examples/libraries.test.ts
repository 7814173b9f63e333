import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inflateSync } from "node:zlib";
import { buildSync } from "esbuild";
import { beforeAll, expect, test } from "vitest";
import { generate } from "../../src/index.js";
import { audited, SILENT, silence } from "../support/audit.js";
import { describeWith, project, ROOT, run, testWith, typeCheck, valgrind } from "../support/index.js";

const EXAMPLES = [
  {
    name: "sqlite",
    debian: "libsqlite3-dev",
    library: "libsqlite3",
    prints: "CAFÉ.BIN! 0,1,254,255\nNOTE.TXT! 104,105\n19 UNIQUE constraint failed: files.name\n",
  },
  {
    name: "libgit2",
    debian: "libgit2-dev",
    library: "libgit2",
    prints: "Add a line, by Example; parents: 1\nStart the notes, by Example; parents: 0\n",
  },
  { name: "cairo", debian: "libcairo2-dev", library: "libcairo", prints: "{ x1: 72, y1: 32, x2: 168, y2: 128 }\n" },
  {
    name: "expat",
    debian: "libexpat1-dev",
    library: "libexpat",
    prints: 'menu\n  dish price 4\n    "Crêpe"\nmismatched tag in column 36\n',
  },
  {
    name: "zlib",
    debian: "zlib1g-dev",
    library: "libz.",
    prints: "4390 bytes, smaller when packed: true\nthe same afterwards: true\n",
  },
  {
    name: "cjson",
    debian: "libcjson-dev",
    library: "libcjson",
    prints: '{"name":"Crêpe","steps":["mix","rest","fry"],"minutes":[5,30,2]}\nfry\n',
  },
  {
    name: "libcurl",
    debian: "libcurl4-openssl-dev",
    library: "libcurl",
    prints: "[ 'Hello from /one', 'Hello from /two' ]\n",
  },
];

async function build(name: string, main?: string) {
  const read = (file: string) => readFileSync(join(ROOT, "examples", name, file), "utf8");
  const dir = project({ "gen-facade.config.ts": read("gen-facade.config.ts"), "main.ts": main ?? read("main.ts") });
  await generate(undefined, { cwd: dir });
  const options = { bundle: true, format: "esm", platform: "node", target: "node20", external: ["koffi"] } as const;
  buildSync({ ...options, entryPoints: [join(dir, "main.ts")], outfile: join(dir, "main.js") });
  return dir;
}

for (const { name, debian, library, prints } of EXAMPLES) {
  describeWith([debian, "pkg-config"], `the ${name} example`, () => {
    let dir: string;
    beforeAll(async () => {
      dir = await build(name);
    });

    test("type-checks, prints what it should and disposes all it owns", () => {
      expect(typeCheck(join(dir, "main.ts"))).toBe("");
      const { stdout, stderr, status } = run(process.execPath, ["main.js"], {
        cwd: dir,
        env: { GEN_FACADE_DEBUG: "1" },
      });
      expect({ stdout, stderr, status }).toEqual({ stdout: prints, stderr: "", status: 0 });
      if (name === "cairo") expectSun(readFileSync(join(dir, "sun.png")));
    });

    test("is silent under audit", () => {
      expect(silence(audited([process.execPath, "main.js"], { cwd: dir }))).toEqual({ ...SILENT, printed: prints });
    });

    testWith(
      ["valgrind"],
      "makes no invalid access and leaks nothing",
      () => {
        expect(valgrind(dir, library)).toEqual({ stdout: prints, faults: [] });
      },
      600_000,
    );
  });
}

testWith(
  ["valgrind", "libcjson-dev", "pkg-config"],
  "valgrind does see a leak and a use after free",
  async () => {
    const misuse = `
    import * as ffi from "./generated/cJSON/ffi.js";
    import { Json } from "./generated/cJSON/index.js";
    for (let n = 0; n < 20; n++) Json.createString("lost").detach();
    const json = Json.createArray();
    const { pointer } = json;
    json.dispose();
    ffi.cJSON_GetArraySize(pointer);`;
    const dir = await build("cjson", misuse);
    const faults = valgrind(dir, "libcjson").faults.join();
    expect(faults).toContain("Invalid read");
    expect(faults).toContain("in loss record");
  },
  600_000,
);

/** Undoes PNG's filters far enough to read the middle of the picture and its top left corner. */
function expectSun(png: Buffer) {
  const [width, height, channels] = [png.readUInt32BE(16), png.readUInt32BE(20), png[25] === 6 ? 4 : 3];
  const chunks = [];
  for (let at = 8; at < png.length; at += png.readUInt32BE(at) + 12) {
    if (png.toString("latin1", at + 4, at + 8) === "IDAT")
      chunks.push(png.subarray(at + 8, at + 8 + png.readUInt32BE(at)));
  }
  const data = inflateSync(Buffer.concat(chunks));
  const stride = width * channels + 1;
  const byte = (x: number, y: number) => (x < 0 || y < 0 ? 0 : data[y * stride + 1 + x]);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < stride - 1; x++) {
      const [left, up, corner] = [byte(x - channels, y), byte(x, y - 1), byte(x - channels, y - 1)];
      const distance = (value: number) => Math.abs(left + up - corner - value);
      const nearest = [left, up, corner].reduce((best, each) => (distance(each) < distance(best) ? each : best));
      data[y * stride + 1 + x] += [0, left, up, (left + up) >> 1, nearest][data[y * stride]];
    }
  }
  const pixel = (x: number, y: number) => [0, 1, 2].map((channel) => byte(x * channels + channel, y));
  expect([width, height, pixel(120, 80)]).toEqual([240, 160, [255, 255, 0]]);
  expect(pixel(0, 0)[2]).toBeGreaterThan(pixel(0, 0)[0] + 100);
}
