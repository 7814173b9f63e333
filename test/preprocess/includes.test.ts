import { symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, expect, test } from "vitest";
import { output, temporaryFolder, writeFiles } from "../support/project.js";
import { read, refusal } from "./helpers.js";

describe("finding headers", () => {
  test("a quoted name is looked for beside its file first, and #include_next goes on along the path", () => {
    const files = {
      "main.h": '#include "x.h"\n#include <x.h>',
      "x.h": "beside",
      "a/x.h": "a\n#include_next <x.h>",
      "b/x.h": "b __has_include_next(<x.h>)",
    };
    expect(read(files, { includeDirs: ["a", "b"] }).text).toBe("beside a b 0");
  });

  test("names may be computed, hold a macro's name, or use backslashes", () => {
    const main =
      '#define N <sub/x.h>\n#define Q(n) #n\n#include N\n#include Q(sub/x.h)\n#include "sub\\x.h"\n#define sub 1\n#include <sub//x.h>';
    expect(read({ "main.h": main, "sub/x.h": "x" }, { includeDirs: ["."] }).text).toBe("x x x x");
  });

  test("a header may be named by its place on the include path", () => {
    expect(read({ "inc/lib/a.h": "a" }, { headers: ["lib/a.h"], includeDirs: ["inc"] }).text).toBe("a");
  });

  test("a missing #include is one warning, and its paths are noted", () => {
    const { text, warnings, absentPaths, request } = read('#include "gone.h"\n#include "gone.h"\nx');
    expect(text).toBe("x");
    expect(warnings).toMatchObject([{ strict: true, message: expect.stringMatching(/"gone.h".*may be incomplete/) }]);
    expect(absentPaths).toContain(join(request.cwd, "gone.h"));
  });

  test("a macro of a missing header counts as 0 in #if, with a warning", () => {
    const { text, warnings } = read("#include <gone.h>\n#if AT_LEAST(1, 2)\nnew\n#else\nold\n#endif");
    expect(text).toBe("old");
    expect(warnings[1]).toMatchObject({ strict: true, message: expect.stringContaining("AT_LEAST") });
  });

  test("the folder that a missing header lies in is suggested", () => {
    const files = { "include/lib/a.h": "#include <lib/b.h>", "include/lib/b.h": "" };
    const { warnings, request } = read(files, { headers: ["include/lib/a.h"] });
    expect(warnings[0].hint).toContain(`in ${request.cwd}/include;`);
    expect(refusal(files, { headers: ["b.h"], includeDirs: ["include"] }).hint).toContain("/include/lib;");
  });

  test("a macOS framework's headers are found by its name", () => {
    const files = { "main.h": "#include <Kit/Kit.h>", "Frameworks/Kit.framework/Headers/Kit.h": "kit" };
    expect(read(files, { systemIncludeDirs: ["Frameworks"] }).text).toBe("kit");
  });

  test("a missing root header lists where it was looked for", () => {
    const cwd = temporaryFolder();
    const { message } = refusal({}, { cwd, includeDirs: ["inc"], systemIncludeDirs: ["/nowhere"] });
    expect(message).toBe(`cannot find the header main.h; looked in:\n  ${cwd}\n  ${cwd}/inc\n  /nowhere`);
  });

  test("#pragma once holds through links, and .. leaves a linked folder as the system does", () => {
    const cwd = temporaryFolder();
    writeFiles(cwd, { "real/inc/a.h": '#pragma once\na\n#include "../up.h"', "real/up.h": "up" });
    symlinkSync("real/inc", join(cwd, "link"));
    expect(read('#include "link/a.h"\n#include "real/inc/a.h"', { cwd }).text).toBe("a up");
  });

  test.each([
    ["#ifndef G\n#define G\na\n#endif", "a a"],
    ["#if !defined(G)\n#define G\na\n#endif", "a a"],
    ["#ifndef G\n#define G\na\n#else\nb\n#endif", "a b a"],
    ["#ifndef G\n#define G\na\n#endif\nb", "a b b a b"],
    ["b\n#ifndef G\n#define G\na\n#endif", "b a b b a"],
    ["#if !defined G || 1\n#define G\na\n#endif", "a a a"],
  ])("only a true guard spares a second reading of %j", (header, expected) => {
    const main = '#include "a.h"\n#include "a.h"\n#undef G\n#include "a.h"';
    expect(read({ "main.h": main, "a.h": header }).text).toBe(expected);
  });

  test("guarded headers may include each other, and each inclusion is recorded", () => {
    const guarded = (name, other) =>
      `#ifndef ${name}\n#define ${name}\n#include "${other}"\n${name.toLowerCase()}\n#endif`;
    const { text, roots } = read({ "main.h": guarded("M", "b.h"), "b.h": guarded("B", "main.h") });
    expect(text).toBe("b m");
    expect(roots[0].includes[0].file.includes.map(({ file }) => basename(file.path))).toEqual(["main.h"]);
  });

  test("a cycle is refused with its members", () => {
    const { message } = refusal({ "main.h": '#include "a.h"', "a.h": '#include "b.h"', "b.h": '#include "a.h"' });
    expect(message).toMatch(/include cycle (a.h -> b.h -> a.h|b.h -> a.h -> b.h)/);
  });
});

describe("files as people have them", () => {
  const clean = '/* café “€” */\n#define A \\\n  1 // two\nA "s"\n';
  const utf16 = (text) => Buffer.from(text, "utf16le");
  const summary = (content) => {
    const { tokens, roots } = read({ "main.h": content });
    return { tokens: tokens.map(({ text, line, column }) => [text, line, column]), comments: roots[0].comments };
  };

  test.each([
    ["CRLF", clean.replaceAll("\n", "\r\n")],
    ["CR", clean.replaceAll("\n", "\r")],
    ["a byte-order mark", `\ufeff${clean}`],
    ["no final newline", clean.trimEnd()],
    ["a final Ctrl-Z", `${clean}\x1a`],
    ["UTF-16LE", utf16(`\ufeff${clean.replaceAll("\n", "\r\n")}`)],
    ["UTF-16BE", utf16(`\ufeff${clean}`).swap16()],
    ["UTF-16LE with no mark", utf16(clean)],
    ["UTF-16BE with no mark", utf16(clean).swap16()],
    ["UTF-32", Buffer.from(Uint32Array.from(`\ufeff${clean}`, (character) => character.codePointAt(0)).buffer)],
    ["Windows-1252", Buffer.from(clean.replace("“€”", "\x93\x80\x94"), "latin1")],
  ])("%s reads as a clean file does", (_, content) => {
    expect(summary(content)).toEqual(summary(clean));
  });

  test("spaces, quotes and $ in paths", () => {
    const dir = `a b/it's "$HOME"`;
    expect(read({ [`${dir}/m.h`]: '#include "x y.h"', [`${dir}/x y.h`]: "x" }, { headers: [`${dir}/m.h`] }).text).toBe(
      "x",
    );
  });

  test("what is no text file is refused for what it is", () => {
    const cwd = temporaryFolder();
    output("mkfifo", [join(cwd, "pipe.h")]);
    symlinkSync("loop.h", join(cwd, "loop.h"));
    writeFiles(cwd, { "lib.so": Uint8Array.of(0x7f, 69, 76, 70, 2, 1, 1, 0, 0), "dir.h/x": "" });
    const including = (name) => refusal(`#include "${name}"`, { cwd }).message;
    expect(including("pipe.h")).toContain("is a pipe");
    expect(including("/dev/zero")).toContain("is a device");
    expect(including("lib.so")).toContain("is a binary file");
    expect(including("loop.h")).toContain("links form a loop");
    expect(refusal({}, { cwd, headers: ["dir.h"] }).message).toContain("is a folder");
    expect(read('#include "dir.h"', { cwd }).warnings[0].message).toContain("cannot find");
  });
});
