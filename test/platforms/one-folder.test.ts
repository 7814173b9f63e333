// A binding that is published as docs/publishing.md says: one tarball, with a library for each target.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { pack } from "../../scripts/platforms/product.mjs";
import { zigFolder } from "../../scripts/platforms/tools.mjs";
import { differences } from "../../src/c/differences.js";
import { analyzeHeader, ROOT, temporaryFolder } from "../support/index.js";
import { expectedOn, METER, program } from "../targets/meter.js";
import { platforms } from "./support/platform.js";

const manual = readFileSync(join(ROOT, "docs/publishing.md"), "utf8");
const fileInManual = (name: string) => manual.split(`\`\`\`json ${name}\n`)[1].split("```")[0];
const FILES = {
  ...METER,
  "package.json": fileInManual("package.json"),
  "gen-facade.config.json": fileInManual("gen-facade.config.json"),
};

const author = platforms.native.project(FILES);
let tarball: string;
let printed: string;
beforeAll(() => {
  printed = platforms.native.cliOutput([], { cwd: author, env: { PATH: `${process.env.PATH}:${zigFolder()}` } });
  tarball = pack(author, temporaryFolder());
});

test("zig builds for the targets that have no gcc here", () => {
  expect(printed).not.toContain("no library yet");
  const machO = readFileSync(join(author, "generated/meter/libmeter.darwin-arm64.dylib"));
  expect(machO.toString("hex", 0, 8)).toBe("cffaedfe0c000001");
});

describe.each(Object.values(platforms))("on $name, with no compiler", (platform) => {
  // Wine is itself found through this machine's PATH, which its programs do not see.
  const env = platform.os === "win32" ? {} : { PATH: "" };

  test("the tarball runs", () => {
    const cwd = platform.projectWith(tarball, "meter", { "main.js": program("meter", "meter/ffi") });
    expect(JSON.parse(platform.output(["main.js"], { cwd, env }))).toEqual(expectedOn(platform.os));
  });

  test("--check passes", () => {
    const cwd = platform.project(FILES, "another checkout");
    cpSync(join(author, "generated"), join(cwd, "generated"), { recursive: true });
    expect(platform.cliOutput(["--check", "--strict"], { cwd, env })).toContain("is up to date");
  });
});

const POSIX = `#include <pthread.h>\n#include <netinet/in.h>\n#include <sys/select.h>\n#include <sys/uio.h>\n#include <sys/time.h>`;
const TYPES =
  `pthread_mutex_t, pthread_cond_t, pthread_rwlock_t, pthread_once_t, pthread_key_t, fd_set, struct sockaddr,
  struct sockaddr_in, struct sockaddr_in6, struct sockaddr_storage, struct iovec, struct timeval, struct tm`.split(",");

test.each([
  ["x86_64-linux-gnu", "gcc"],
  ["aarch64-linux-gnu", "aarch64-linux-gnu-gcc"],
  ["x86_64-linux-musl", "musl-gcc"],
  ["aarch64-linux-musl", "zig cc -target aarch64-linux-musl"],
  ["x86_64-apple-darwin", "zig cc -target x86_64-macos"],
  ["aarch64-apple-darwin", "zig cc -target aarch64-macos"],
])("the built-in system headers agree with those of %s", async (target, command) => {
  const header = `${POSIX}\n${TYPES.map((type, index) => `struct holder${index} { char before; ${type} held; };`).join("\n")}`;
  const cc = command.replace("zig", join(zigFolder(), "zig"));
  const builtIn = (await analyzeHeader(header, { target, targets: target })).model;
  const real = (await analyzeHeader(header, { cc })).model;
  const holders = ({ records }) => records.filter(({ own, layout }) => own && layout).length;
  expect([holders(builtIn), holders(real), real.target.triple]).toEqual([TYPES.length, TYPES.length, target]);
  expect(differences(builtIn, real).map(({ what }) => what)).toEqual([]);
});
