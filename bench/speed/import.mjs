import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { alternate, generate, scratch, timed } from "./measure.mjs";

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
}
