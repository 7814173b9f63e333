// Finding a library from its header's name, on mock machines that hold real libraries.
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { readLibrary } from "../../src/binary/index.js";
import { readDeclarations } from "../../src/build/analyze.js";
import { planLibraries } from "../../src/build/library/index.js";
import { librarySpec } from "../../src/build/library/spec.js";
import { parseTarget } from "../../src/c/target.js";
import { resolveBinding } from "../../src/config/binding.js";
import { cli, output, project, writeFiles } from "../support/index.js";
import { dylib, MINGW, pathWith } from "./support/compilers.js";
import { platforms } from "./support/platform.js";

afterEach(() => vi.unstubAllEnvs());

const HEADER = "int shape_area(int side);\nstatic inline int shape_twice(int side) { return 2 * shape_area(side); }\n";
const SOURCE = "int shape_area(int side) { return side * side; }";
const succeeds = (args, options) =>
  expect(cli(args, options)).toMatchObject({ status: 0, stderr: expect.not.stringMatching(/warning|error/) });

function candidatesOf(cwd, options, env) {
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  const binding = resolveBinding(options, cwd);
  const declarations = readDeclarations(binding, { warn() {} });
  const { libraries } = librarySpec(binding, planLibraries(binding, declarations, false), declarations.model.target);
  return libraries.flatMap(({ candidates }) => candidates);
}

describe("macOS", () => {
  const target = "aarch64-apple-darwin";
  const stub = (installName, symbol) => `--- !tapi-tbd
tbd-version: 4
targets: [ arm64-macos ]
install-name: '${installName}'
exports:
  - targets: [ arm64-macos ]
    symbols: [ _${symbol} ]
...
`;
  const keg = "brew/Cellar/geometry/2.1_1";
  const framework = "sdk/System/Library/Frameworks/Paint.framework";
  const cwd = project({
    "shape.c": SOURCE,
    "brew/include/shape.h": `#include <shape/more.h>\n${HEADER}`,
    "brew/include/shape/more.h": "",
    [`${keg}/include/kept.h`]: HEADER,
    "sdk/usr/include/squeeze.h": "int squeeze(void);",
    "sdk/usr/lib/libsq.tbd": stub("/usr/lib/libsq.1.dylib", "squeeze"),
    [`${framework}/Headers/Brush.h`]: "int paint(void);\nstatic inline int repaint(void) { return paint(); }",
    [`${framework}/Paint.tbd`]: stub("/System/Library/Frameworks/Paint.framework/Versions/A/Paint", "paint"),
    "own.h": "int own(void);",
    "own.c": "int squeeze(void);\nint own(void) { return squeeze(); }",
  });
  const env = { HOMEBREW_PREFIX: join(cwd, "brew"), SDKROOT: join(cwd, "sdk"), PATH: pathWith("zig") };
  const installName = "/opt/homebrew/opt/geometry/lib/libgeo.2.dylib";
  dylib(cwd, "aarch64", `${keg}/lib/libgeo.2.dylib`, installName, "shape.c");
  dylib(cwd, "aarch64", "vendor/Shape.framework/Shape", "@rpath/Shape.framework/Shape", "shape.c");
  for (const dir of ["brew/lib", "brew/opt"]) mkdirSync(join(cwd, dir));
  symlinkSync("libgeo.2.dylib", join(cwd, keg, "lib/libgeo.dylib"));
  symlinkSync(`../../${keg}/lib/libgeo.dylib`, join(cwd, "brew/lib/libgeo.dylib"));
  symlinkSync(`../../${keg}`, join(cwd, "brew/opt/geometry"));
  writeFiles(cwd, { "brew/lib/pkgconfig/geo.pc": `Cflags: -I${cwd}/${keg}/include\nLibs: -L${cwd}/${keg}/lib -lgeo` });
  const byName = ["libgeo.2.dylib", "libgeo.dylib"];
  const lasting = ["../../brew/opt/geometry/lib/libgeo.dylib", ...byName];

  test.each([
    [{ headers: "shape.h" }, byName],
    [{ headers: "squeeze.h" }, ["libsq.1.dylib", "libsq.dylib"]],
    [{ headers: "Paint/Brush.h" }, ["Paint.framework/Paint"]],
    [{ headers: "own.h", library: "Paint" }, ["Paint.framework/Paint"]],
    [{ headers: "own.h", library: "vendor/Shape.framework" }, ["../../vendor/Shape.framework/Shape"]],
    [{ headers: "kept.h", pkgConfig: "geo" }, lasting],
    [{ headers: "own.h", library: `${keg}/lib/libgeo.dylib` }, lasting],
    [{ headers: "shape.h", target: "x86_64-apple-darwin" }, []],
  ])("%j opens %j", (options, candidates) => {
    expect(candidatesOf(cwd, { target, ...options }, env)).toEqual(candidates);
  });

  test.each([
    [["shape.h", "--shim"], "shape", "libshape-shim.dylib", installName],
    [["kept.h", "--shim", "--pkg-config", "geo"], "kept", "libkept-shim.dylib", installName],
    [["own.h", "--source", "own.c", "-l", "sq"], "own", "libsq-shim.dylib", "/usr/lib/libsq.1.dylib"],
    [["Paint/Brush.h", "--shim"], "brush", "libBrush-shim.dylib", expect.stringContaining("Paint.framework")],
  ])("%j is compiled and linked", (args, out, file, dependency) => {
    succeeds([...args, "--target", target, "-o", out], { cwd, env });
    expect(readLibrary(join(cwd, out, file), parseTarget(target)).dependencies).toContainEqual(dependency);
  });
});

describe("Windows", () => {
  const { windows } = platforms;
  const target = "x86_64-pc-windows-msvc";
  const program = (call) => `import * as ffi from "./generated/shape/ffi.js"; console.log(String(${call}));`;

  /** A package as vcpkg and MSYS2 lay one out. Its header, import library and DLL each have another name. */
  function installed(prefix: string, importLibrary: string): string {
    const cwd = windows.project({
      "shape.c": SOURCE,
      "main.mjs": program("ffi.shape_twice(3)"),
      [`${prefix}/include/shape.h`]: HEADER,
      [`${prefix}/lib/pkgconfig/geo.pc`]: `prefix=/ucrt64\nCflags: -I\${prefix}/include\nLibs: -L\${prefix}/lib -lgeo`,
      [`${prefix}/bin/notes.txt`]: "",
    });
    const files = ["-o", `${prefix}/bin/Geometry-2.dll`, `-Wl,--out-implib,${prefix}/lib/${importLibrary}`];
    output(MINGW, ["-shared", "shape.c", ...files], { cwd });
    return cwd;
  }

  test("a package of vcpkg needs only its header's name, there and here", () => {
    const prefix = "vcpkg_installed/x64-windows";
    const cwd = installed(prefix, "GEO.lib");
    windows.cliOutput(["shape.h", "-o", "there"], { cwd });
    expect(readFileSync(join(cwd, "there/ffi.ts"), "utf8")).toContain(`"../${prefix}/bin/Geometry-2.dll"`);
    succeeds(["shape.h", "--shim", "--format", "js", "--target", target], { cwd });
    expect(windows.output(["main.mjs"], { cwd }).trim()).toBe("18");
    expect(
      candidatesOf(cwd, { headers: `${prefix}/include/shape.h`, library: `${prefix}/lib/GEO.lib`, target }, {}),
    ).toEqual([`../../${prefix}/bin/Geometry-2.dll`]);
  });

  test.each([[[]], [["--pkg-config", "geo"]]])("so does one of MSYS2, with %j", (args) => {
    const cwd = installed("msys 64/ucrt64", "libgeo.dll.a");
    const prefix = windows.path(join(cwd, "msys 64/ucrt64"));
    const env = { MINGW_PREFIX: prefix.replaceAll("\\", "/"), WINEPATH: `${prefix}\\bin` };
    writeFiles(cwd, { "main.mjs": program("ffi.shape_area(3)") });
    windows.cliOutput(["shape.h", "--format", "js", ...args], { cwd, env });
    expect(windows.output(["main.mjs"], { cwd, env }).trim()).toBe("9");
  });

  test("sources are linked against a library of the system", () => {
    const cwd = windows.project({
      "shape.h": "int swapped(int n);",
      "shape.c": "#include <winsock2.h>\nint swapped(int n) { return htons(n); }",
      "main.mjs": program("ffi.swapped(1)"),
    });
    succeeds(["shape.h", "--source", "shape.c", "-l", "ws2_32", "--format", "js", "--target", target], { cwd });
    expect(windows.output(["main.mjs"], { cwd }).trim()).toBe("256");
  });

  test("a header of this machine is not matched with a DLL of another name", () => {
    const cwd = project();
    expect(candidatesOf(cwd, { headers: "/usr/include/fnmatch.h", target }, {})).toEqual([]);
  });

  test("a library on another drive keeps its whole path, and its name after that", () => {
    const cwd = windows.project({ "shape.h": HEADER, "shape.c": SOURCE, "main.mjs": program("ffi.shape_area(3)") });
    windows.compile(cwd, "geo", ["shape.c"]);
    const script = (text) => windows.output(["-e", text], { cwd }).trim();
    const folder = script(`const dir = fs.mkdtempSync(path.join(os.tmpdir(), "gen-facade-"));
      fs.copyFileSync("libgeo.dll", path.join(dir, "moved.dll")); console.log(dir);`);
    try {
      expect(folder).toMatch(/^C:/);
      windows.cliOutput(["shape.h", "-l", `${folder}\\moved.dll`, "--format", "js"], { cwd });
      const stored = `"${folder.replaceAll("\\", "/")}/moved.dll",\\s*"moved.dll"`;
      expect(readFileSync(join(cwd, "generated/shape/ffi.js"), "utf8")).toMatch(new RegExp(stored));
      expect(windows.output(["main.mjs"], { cwd }).trim()).toBe("9");
    } finally {
      script(`fs.rmSync(${JSON.stringify(folder)}, { recursive: true })`);
    }
    // A drive that is not there has no real path.
    windows.cliOutput(["shape.h", "-l", "Q:\\libs\\geo.dll"], { cwd });
    expect(readFileSync(join(cwd, "generated/shape/ffi.ts"), "utf8")).toContain('"Q:/libs/geo.dll"');
  });

  test("init and a depfile write no backslash in a path", () => {
    const cwd = windows.project({ "c/api/shape.h": HEADER, "c/pc/geo.pc": "Libs: -lgeo" });
    const flags = ["-I", "c\\api", "-o", "src\\shape", "-l", ".\\bin\\geo.dll", "--pkg-config", "c\\pc\\geo.pc"];
    windows.cliOutput(["init", "c\\api\\shape.h", ...flags], { cwd });
    const config = readFileSync(join(cwd, "gen-facade.config.ts"), "utf8");
    for (const path of ["c/api/shape.h", "c/api", "src/shape", "./bin/geo.dll", "c/pc/geo.pc"]) {
      expect(config).toContain(`"${path}"`);
    }
    windows.cliOutput(["--depfile", "shape.d"], { cwd });
    expect(readFileSync(join(cwd, "shape.d"), "utf8")).toMatch(/^src\/shape\/index\.ts: \\\n {2}c\/api\/shape\.h/);
  });
});
