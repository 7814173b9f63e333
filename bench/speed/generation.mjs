import assert from "node:assert/strict";
import { readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { measureLearning } from "./learning.mjs";
import { alternate, BIN, generate, scratch, timed, weighed } from "./measure.mjs";

const HEADERS = [
  { header: "sqlite3.h", pkg: "sqlite3", declares: "sqlite3_prepare_v2", must: 2 },
  { header: "git2.h", pkg: "libgit2", declares: "git_transaction_commit", must: 1.75 },
  { header: "openssl/ssl.h", pkg: "openssl", declares: "SSL_CTX_set_verify", must: 1.75, memory: true },
];

export function* measure() {
  const dir = scratch();
  const firstRun = (declares, ...args) => {
    rmSync(join(dir, "out"), { recursive: true, force: true });
    const run = weighed(dir, process.execPath, BIN, ...args, "--no-facts", "--out", "out");
    for (const file of ["ffi.ts", "index.ts"]) assert(readFileSync(join(dir, "out", file), "utf8").includes(declares));
    return run;
  };

  for (const { header, pkg, declares, memory, ...targets } of HEADERS) {
    const bindgen = () => {
      const run = weighed(dir, "bindgen", "--no-rustfmt-bindings", `/usr/include/${header}`, "-o", "out.rs");
      assert(readFileSync(join(dir, "out.rs"), "utf8").includes(declares));
      return run;
    };
    const medians = alternate(15, () => firstRun(declares, header, "--pkg-config", pkg), bindgen);
    yield { what: `First generation: \`${header}\``, beside: "bindgen", unit: "ms", ...medians("ms"), ...targets };
    if (memory)
      yield { what: `Peak memory: \`${header}\``, beside: "bindgen", unit: "MB", ...medians("mb"), must: 2.5 };
  }

  yield* measureLearning(HEADERS);

  const unchanged = ["git2.h", "--pkg-config", "libgit2", "--out", "kept"];
  generate(dir, ...unchanged);
  const written = () => statSync(join(dir, "kept/index.ts")).mtimeMs;
  const before = written();
  const again = alternate(
    31,
    () => timed(dir, process.execPath, BIN, ...unchanged),
    () => timed(dir, process.execPath, "-e", "0"),
  );
  assert.equal(written(), before);
  yield {
    what: "A run with nothing changed: `git2.h`",
    beside: "`node -e 0`",
    unit: "ms",
    ...again("ms"),
    must: 2,
  };

  const [large, small] = [50_000, 5_000].map((count) => {
    writeFileSync(join(dir, `made${count}.h`), madeUpHeader(count));
    return () => firstRun(`big_thing${count / 10 - 1}_free`, `made${count}.h`);
  });
  const scaling = alternate(3, large, small);
  yield { what: "50,000 functions: time", beside: "5,000", unit: "ms", ...scaling("ms"), must: 11 };
  yield { what: "50,000 functions: memory", beside: "5,000", unit: "MB", ...scaling("mb"), must: 11 };
}

/** Ten functions for each handle type, in the idioms that the façade converts. */
function madeUpHeader(functions) {
  const family = (type) => `
typedef struct ${type} ${type};
/** Makes one, which must be freed with ${type}_free(). */
${type} *${type}_new(const char *name);
big_status ${type}_open(const char *path, ${type} **out);
void ${type}_free(${type} *self);
const char *${type}_name(const ${type} *self);
/** @param data the bytes to write */
big_status ${type}_write(${type} *self, const void *data, size_t size);
void ${type}_get_size(const ${type} *self, int *width, int *height);
void ${type}_set_scale(${type} *self, double scale);
size_t ${type}_count(const ${type} *self);
int ${type}_is_empty(const ${type} *self);
int ${type}_foreach(${type} *self, int (*visit)(int index, void *user_data), void *user_data);`;
  const families = Array.from({ length: functions / 10 }, (_, index) => family(`big_thing${index}`));
  return `#include <stddef.h>\ntypedef enum { BIG_OK, BIG_ERROR } big_status;${families.join("")}\n`;
}
