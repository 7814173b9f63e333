import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { BIN, COUNTER, contentsOf, project, run, runtimeBin } from "../support/index.js";

const RUNTIMES = {
  "this Node": process.execPath,
  "Node 24": runtimeBin("node"),
  Bun: runtimeBin("bun"),
};

describe.each(Object.entries(RUNTIMES))("the bytecode cache on %s", (_, runtime) => {
  /** A project after its first run. `again` generates from nothing but the bytecode, and expects the same result. */
  function generated() {
    const cwd = project(COUNTER);
    const cache = join(cwd, "cache");
    const generate = (folder = cache) => {
      rmSync(join(cwd, "generated"), { recursive: true, force: true });
      const done = run(runtime, [BIN, "counter.h"], { cwd, env: { GEN_FACADE_CACHE_DIR: folder } });
      return { ...done, files: contentsOf(join(cwd, "generated")) };
    };
    const first = generate();
    expect(first).toMatchObject({ status: 0, stderr: "" });
    const [name] = readdirSync(cache).filter((each) => each.startsWith("bytecode-"));
    return { cwd, bytecode: join(cache, name), again: (folder?: string) => expect(generate(folder)).toEqual(first) };
  }

  test("is written once", () => {
    const { bytecode, again } = generated();
    const { ino, mtimeMs } = statSync(bytecode);
    again();
    expect(statSync(bytecode)).toMatchObject({ ino, mtimeMs });
  });

  test("is replaced when it is damaged, cut short, empty or of another build", () => {
    const { bytecode, again } = generated();
    const whole = readFileSync(bytecode);
    const otherBuild = Buffer.concat([Buffer.from("x"), whole.subarray(1)]);
    for (const bad of [Buffer.from(whole).fill(0xff, 5000, 50_000), whole.subarray(0, 5000), Buffer.of(), otherBuild]) {
      writeFileSync(bytecode, bad);
      again();
      expect(readFileSync(bytecode).equals(bad)).toBe(false);
    }
  });

  test("is done without where it cannot be written, and leaves nothing behind", () => {
    const { cwd, bytecode, again } = generated();
    // Permissions would not stop root.
    again(join(cwd, "counter.h", "cache"));
    rmSync(bytecode);
    mkdirSync(bytecode);
    again();
    expect(readdirSync(join(cwd, "cache")).filter((name) => name.startsWith("bytecode-"))).toHaveLength(1);
  });
});

test.each(Object.entries(RUNTIMES))("on %s, a pattern that ran before the command started still runs", (_, runtime) => {
  // The engine keeps a pattern as bytecode at first. A flag that says otherwise makes it jump into that.
  const early = `const patterns = [/a(b+)c/, /a(b+)d/g];
for (const pattern of patterns) pattern.test("abbc abd");
process.on("exit", () => console.log(patterns.map((pattern) => "abbc abd".replace(pattern, () => "x")).join()));`;
  const cwd = project({ ...COUNTER, "early.cjs": early });
  expect(run(runtime, ["-r", "./early.cjs", BIN, "counter.h"], { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("x abd,abbc x"),
  });
});
