import { expect, test } from "vitest";
import { hostTarget } from "../../src/c/target.js";
import { pkgConfig } from "../../src/preprocess/pkg-config.js";
import { askCompiler } from "../../src/preprocess/system.js";
import { LIBRARIES } from "../support/libraries.js";
import { describeWith, testWith } from "../support/packages.js";
import { output } from "../support/project.js";
import { cut, joined, read } from "./helpers.js";

const LIBC = `assert complex ctype dirent dlfcn errno fcntl fenv float inttypes iso646 limits locale math netdb pthread
  setjmp signal stdalign stdarg stdatomic stdbool stddef stdint stdio stdlib stdnoreturn string sys/socket sys/stat tgmath
  threads time uchar unistd wchar wctype`.split(/\s+/);
const includes = (headers: string[]) => headers.map((header) => `#include <${header}>\n`).join("");

function compilerOutput(cc: string, { cwd, includeDirs, defines }) {
  const flags = [...includeDirs.map((dir) => `-I${dir}`), ...defines.map((define) => `-D${define}`)];
  return output(cc, ["-E", "-w", ...flags, "-x", "c", `${cwd}/main.h`]);
}

/** Reports the first difference with its surroundings, since the lists are long. */
function expectSameTokens(ours: string[], theirs: string[]) {
  const at = Math.max(0, theirs.findIndex((token, index) => token !== ours[index]) - 10);
  expect(ours.slice(at, at + 30).join(" ")).toBe(theirs.slice(at, at + 30).join(" "));
  expect(ours.length).toBe(theirs.length);
}

/** With our own macros and stand-ins, all but the text of the compiler's own headers must be the same. */
function compareWithBuiltIns(source: string, changes) {
  const { tokens, request, warnings } = read(source, changes);
  const pieces = compilerOutput("gcc", request).split(/^# \d+ "(.*)".*$/m);
  const theirs = pieces.filter((_, index) => index % 2 === 0 && !pieces[index - 1]?.includes("/lib/gcc/"));
  expect(warnings).toEqual([]);
  expectSameTokens(cut(joined(tokens.filter(({ file }) => !file.builtIn))), cut(theirs.join("\n")));
}

for (const library of LIBRARIES) {
  testWith(["gcc", library.debian], `${library.header} gives gcc's tokens`, () => {
    const { includeDirs, defines } = pkgConfig([library.pkgConfig], hostTarget());
    compareWithBuiltIns(includes([library.header]), { includeDirs, defines: [...defines, ...(library.defines ?? [])] });
  });
}

describeWith(["gcc", "clang", "libc6-dev"], "the C library", () => {
  const source = includes(LIBC.map((name) => `${name}.h`));

  test.each(["_DEFAULT_SOURCE", "_GNU_SOURCE", "_POSIX_C_SOURCE=200809L"])("gives gcc's tokens with %s", (define) => {
    compareWithBuiltIns(source, { defines: [define] });
  });

  test.each(["gcc", "clang"])("gives the very tokens of %s when it is asked for its macros and headers", (cc) => {
    const { text, request } = read(source, { ...askCompiler(cc), defines: ["_GNU_SOURCE"] });
    expectSameTokens(cut(text), cut(compilerOutput(cc, request).replace(/^# \d+ .*$/gm, "")));
  });
});
