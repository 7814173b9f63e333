import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { alternate, BIN, scratch, weighed } from "./measure.mjs";

const MOST_MB = 600;

/** `headers` are those of the rows beside bindgen. */
export function* measureLearning(headers) {
  const dir = scratch();
  const cache = join(dir, "node_modules/.cache/gen-facade");
  const facts = join(dir, "facts.json");
  for (const { header, pkg, declares } of headers) {
    const run = (...flags) => {
      rmSync(join(dir, "out"), { recursive: true, force: true });
      // What was learnt is cached too. Only the bytecode stays.
      for (const name of existsSync(cache) ? readdirSync(cache) : [])
        if (name.endsWith(".json")) rmSync(join(cache, name), { force: true });
      const done = weighed(dir, process.execPath, BIN, header, "--pkg-config", pkg, "--out", "out", ...flags);
      assert(readFileSync(join(dir, "out/index.ts"), "utf8").includes(declares));
      return done;
    };
    const plain = () => run("--no-facts");
    const withFacts = (learns) => () => {
      if (learns) rmSync(facts, { force: true });
      const done = run("--facts", facts);
      assert.equal(done.stdout.includes("Learnt about"), learns);
      return done;
    };
    const beside = "`--no-facts`";
    const first = alternate(3, withFacts(true), plain);
    yield { what: `A first run that learns: \`${header}\``, beside, unit: "ms", ...first("ms"), must: 10 };
    const what = `Its peak memory: \`${header}\``;
    yield { what, beside: "the limit", unit: "MB", ours: first("mb").ours, theirs: MOST_MB, must: 1 };
    const later = alternate(15, withFacts(false), plain);
    yield { what: `A run that has its facts: \`${header}\``, beside, unit: "ms", ...later("ms"), must: 1.15 };
  }
}
