// A team whose machines each have a compiler for one target.
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { cli, describeWith, output, project, writeFiles } from "../support/index.js";
import { withHostCompilerOnly, withPrograms } from "./support.js";

const FILES = {
  "include/lib.h": "int lib_answer(void);\n",
  "src/lib.c":
    '#include <stdlib.h>\n#include <sys/types.h>\n#include "lib.h"\n#include "value.h"\nint lib_answer(void) { return VALUE; }\n',
  "src/value.h": "#define VALUE 42\n",
};
const FLAGS = ["include/lib.h", "--source", "src/lib.c", "--format", "js", "--targets", "linux-x64,win32-x64"];
const [SO, DLL] = ["liblib.linux-x64.so", "lib.win32-x64.dll"];
const MINGW = "x86_64-w64-mingw32-gcc";

describeWith(["gcc-mingw-w64-x86-64-win32"], "a team", () => {
  const machines = { linux: withHostCompilerOnly(), windows: withPrograms(MINGW), bare: withPrograms() };

  const on = (machine: keyof typeof machines, cwd: string, ...flags: string[]) =>
    cli([...FLAGS, ...flags], { cwd, env: machines[machine] });
  const librariesIn = (cwd: string) =>
    readdirSync(join(cwd, "generated/lib")).filter((name) => /\.(so|dll)$/.test(name));
  const bytesOf = (cwd: string, file: string) => readFileSync(join(cwd, "generated/lib", file));

  const shared = project(FILES);
  /** Another checkout, in another place, of a folder that both machines have built for. */
  function checkout(changes = {}): string {
    const cwd = join(project(), "deeper");
    writeFiles(cwd, { ...FILES, ...changes });
    cpSync(join(shared, "generated"), join(cwd, "generated"), { recursive: true });
    return cwd;
  }

  let first: ReturnType<typeof on>;
  let textAfterFirst: Buffer[];
  const textOf = (cwd: string) => [".gen-facade.json", "ffi.js", "index.js"].map((file) => bytesOf(cwd, file));
  beforeAll(() => {
    first = on("linux", shared);
    textAfterFirst = textOf(shared);
    on("windows", shared);
  });

  test("each machine builds what it can, names the rest, and changes no text", () => {
    expect(first.stdout).toContain("no library yet for x86_64-pc-windows-msvc\n");
    expect(librariesIn(shared)).toEqual([DLL, SO]);
    expect(textOf(shared)).toEqual(textAfterFirst);
  });

  test("a machine with no compiler keeps both, also where git has made the line ends CRLF", () => {
    const cwd = checkout(
      Object.fromEntries(Object.entries(FILES).map(([name, text]) => [name, text.replaceAll("\n", "\r\n")])),
    );
    expect(on("bare", cwd, "--check").status).toBe(0);
    expect(on("bare", cwd).stdout).toBe("generated/lib is up to date: 1 function, 0 classes, 0 constants\n");
    expect(bytesOf(cwd, DLL)).toEqual(bytesOf(shared, DLL));
  });

  test("a library that is missing fails only a strict check, even where it could be built", () => {
    const cwd = checkout();
    rmSync(join(cwd, "generated/lib", SO));
    expect(on("linux", cwd, "--check")).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("no library yet for x86_64-linux-gnu"),
    });
    expect(on("linux", cwd, "--check", "--strict")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("no library for x86_64-linux-gnu"),
    });
  });

  test("a change to a header that only the sources include makes both stale", () => {
    const cwd = checkout({ "src/value.h": "#define VALUE 43\n" });
    const { status, stderr } = on("bare", cwd, "--check");
    expect([status, stderr.match(/\S+(?= differs)/g)]).toEqual([1, [`generated/lib/${SO}`, `generated/lib/${DLL}`]]);
    expect(on("linux", cwd).stdout).toContain("no library yet for x86_64-pc-windows-msvc");
    expect(librariesIn(cwd)).toEqual([SO]);
    const script = 'import("./generated/lib/index.js").then(({ answer }) => console.log(answer()))';
    expect(output(process.execPath, ["-e", script], { cwd })).toBe("43\n");
  });

  test("so does another macro, and another target's library under this one's name", () => {
    expect(on("bare", checkout(), "--check", "-D", "FAST").status).toBe(1);
    const cwd = checkout();
    cpSync(join(cwd, "generated/lib", SO), join(cwd, "generated/lib", DLL));
    expect(on("bare", cwd, "--check").stderr).toContain(`${DLL} differs`);
  });

  test("a library that gen-facade did not build is left alone", () => {
    const cwd = checkout();
    writeFiles(cwd, { [`generated/lib/${DLL}`]: "MZ mine" });
    expect(on("windows", cwd).stderr).toContain(`${DLL} was not written by gen-facade`);
    expect(bytesOf(cwd, DLL).toString()).toBe("MZ mine");
  });

  test("a compiler that is installed later is noticed", () => {
    const cwd = project(FILES);
    const env = withHostCompilerOnly();
    for (let run = 0; run < 2; run++) cli(FLAGS, { cwd, env });
    symlinkSync(output("which", [MINGW]).trim(), join(env.PATH, MINGW));
    cli(FLAGS, { cwd, env });
    expect(librariesIn(cwd)).toEqual([DLL, SO]);
  });

  test("a source that does not compile for a target is an error that names it, and nothing is written", () => {
    const cwd = project({ ...FILES, "src/value.h": "#include <sys/epoll.h>\n#define VALUE 1\n" });
    expect(on("windows", cwd).stderr).toContain("for x86_64-pc-windows-msvc, src/lib.c does not compile");
    expect(existsSync(join(cwd, "generated"))).toBe(false);
  });

  test.each([[["--targets", "win32-x64"]], [["--target", "x86_64-pc-windows-msvc"]]])(
    "MinGW does not stand in for MSVC where their layouts differ: %j",
    (flags) => {
      const cwd = project({ "lib.h": "typedef struct { long double x; } wide;\nint f(wide *w);", "lib.c": "" });
      const { status, stderr } = cli(["lib.h", "--source", "lib.c", ...flags], { cwd, env: machines.windows });
      expect([status, stderr]).toEqual([1, expect.stringMatching(/the layout of wide .*x86_64-pc-windows-gnu/)]);
    },
  );
});
