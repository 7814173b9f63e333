import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { root } from "../../scripts/lib/root.mjs";
import { alternate, generate, scratch, timed } from "./measure.mjs";

const NODE_24 = join(root, "test/runtimes/node_modules/node/bin/node");

const PROGRAMS = {
  "facade.js": 'import { libgit2Features } from "./generated/git2/index.js";\nconsole.log(libgit2Features());',
  "koffi.js": 'import koffi from "koffi";\nconsole.log(koffi.load("libgit2.so").func("int git_libgit2_features()")());',
};

export function* measure() {
  const dir = scratch();
  generate(dir, "git2.h", "--pkg-config", "libgit2", "--format", "js");
  const [ours, theirs] = Object.entries(PROGRAMS).map(([name, text]) => {
    writeFileSync(join(dir, name), text);
    return () => timed(dir, process.execPath, name);
  });
  assert.equal(ours().stdout, theirs().stdout);
  const what = "Importing the libgit2 façade and making one call";
  yield { what, beside: "koffi", unit: "ms", ...alternate(41, ours, theirs)("ms"), must: 1.3 };

  const options = { bundle: true, format: "esm", platform: "node", external: ["koffi"], logLevel: "error" };
  buildSync({ ...options, entryPoints: [join(dir, "facade.js")], outfile: join(dir, "bundled.js") });
  const bundled = () => timed(dir, process.execPath, "bundled.js");
  assert.equal(bundled().stdout, theirs().stdout);
  yield { what: "The same, bundled by esbuild", beside: "koffi", unit: "ms", ...alternate(41, bundled, theirs)("ms") };

  const [cached, cachedByHand] = Object.keys(PROGRAMS).map(
    (name) => () => timed(dir, "env", "NODE_COMPILE_CACHE=compiled", NODE_24, name),
  );
  assert.equal(cached().stdout, theirs().stdout);
  const withCache = "The same, unbundled, on Node 24 with its compile cache";
  yield { what: withCache, beside: "koffi", unit: "ms", ...alternate(41, cached, cachedByHand)("ms") };
}
