import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { hostTarget, parseTarget } from "../../src/c/target.js";
import { pkgConfig } from "../../src/preprocess/pkg-config.js";
import { askCompiler, defaultSystemIncludeDirs } from "../../src/preprocess/system.js";
import { LIBRARIES } from "../support/libraries.js";
import { describeWith, testWith } from "../support/packages.js";
import { output, temporaryFolder, writeFiles } from "../support/project.js";

function folderWith(files) {
  const dir = temporaryFolder();
  writeFiles(dir, files);
  return dir;
}

describe("the system's include path", () => {
  testWith(["gcc"], "is gcc's, but for its own folder", () => {
    const theirs = askCompiler("gcc").systemIncludeDirs.filter((dir) => !dir.includes("/gcc/"));
    expect(defaultSystemIncludeDirs(hostTarget())).toEqual(theirs);
  });

  test("starts with CPATH and C_INCLUDE_PATH", () => {
    const [a, b] = [temporaryFolder(), temporaryFolder()];
    expect(defaultSystemIncludeDirs(hostTarget(), { CPATH: a, C_INCLUDE_PATH: `:${b}` }).slice(0, 2)).toEqual([a, b]);
  });

  test("has the SDK of macOS and the kits of Windows", () => {
    const [tools, kit] = [
      "Microsoft Visual Studio/2022/Community/VC/Tools/MSVC",
      "Windows Kits/10/Include/10.0.22621.0",
    ];
    const dir = folderWith({
      "usr/include/stdio.h": "",
      [`${tools}/14.9/include/a.h`]: "",
      [`${tools}/14.38/include/a.h`]: "",
      [`${kit}/ucrt/stdio.h`]: "",
    });
    const windows = parseTarget("x86_64-pc-windows-msvc");
    expect(defaultSystemIncludeDirs(parseTarget("arm64-apple-darwin"), { SDKROOT: dir })).toContain(
      join(dir, "usr/include"),
    );
    expect(defaultSystemIncludeDirs(windows, { INCLUDE: `${dir}/usr/include;` })[0]).toBe(join(dir, "usr/include"));
    expect(defaultSystemIncludeDirs(windows, { ProgramFiles: dir }).slice(0, 2)).toEqual([
      join(dir, tools, "14.38/include"),
      join(dir, kit, "ucrt"),
    ]);
  });
});

describe("on a mock machine", () => {
  const [windows, mingw, mac] = ["x86_64-pc-windows-msvc", "x86_64-w64-mingw32", "arm64-apple-darwin"].map(parseTarget);
  const tree = (...files) => folderWith(Object.fromEntries(files.map((file) => [file, ""])));
  const below = (dir, dirs) => dirs.filter((each) => each.startsWith(dir)).map((each) => each.slice(dir.length + 1));

  test("Visual Studio 18 wins over 2022, and the newest whole SDK over wdf", () => {
    const dir = tree(
      "Microsoft Visual Studio/2022/Community/VC/Tools/MSVC/14.44.35207/include/a.h",
      "Microsoft Visual Studio/18/BuildTools/VC/Tools/MSVC/14.50.35717/include/a.h",
      "Microsoft Visual Studio/18/BuildTools/VC/Tools/MSVC/14.51.1/lib/left-behind",
      "Windows Kits/10/Include/wdf/kmdf/a.h",
      "Windows Kits/10/Include/10.0.9000.0/ucrt/stdio.h",
      "Windows Kits/10/Include/10.0.26100.0/ucrt/stdio.h",
      "Windows Kits/10/Include/10.0.28000.0/km/a.h",
    );
    expect(below(dir, defaultSystemIncludeDirs(windows, { "ProgramFiles(x86)": dir }))).toEqual([
      "Microsoft Visual Studio/18/BuildTools/VC/Tools/MSVC/14.50.35717/include",
      "Windows Kits/10/Include/10.0.26100.0/ucrt",
    ]);
  });

  test("vcpkg gives the project's packages, then the machine's, for the target's triplet", () => {
    const dir = tree(
      "app/vcpkg_installed/x64-windows/include/a.h",
      "app/src/main.ts",
      ...["x64-windows", "arm64-windows", "x64-mingw-dynamic", "x64-linux", "x64-windows-release"].map(
        (triplet) => `vcpkg/installed/${triplet}/include/a.h`,
      ),
    );
    const found = (target, env = {}) =>
      below(dir, defaultSystemIncludeDirs(target, { VCPKG_ROOT: join(dir, "vcpkg"), ...env }, join(dir, "app/src")));
    const usual = ["app/vcpkg_installed/x64-windows/include", "vcpkg/installed/x64-windows/include"];
    const named = { VCPKG_DEFAULT_TRIPLET: "x64-windows-release" };
    expect(found(windows)).toEqual(usual);
    expect(found(windows, named)).toEqual([usual[0], "vcpkg/installed/x64-windows-release/include", usual[1]]);
    expect(found(mingw, named)).toEqual(["vcpkg/installed/x64-mingw-dynamic/include"]);
    expect(found(parseTarget("x86_64-linux-gnu"))).toEqual([]);
  });

  test("Homebrew's headers come before the SDK's", () => {
    const dir = tree(
      "brew/include/a.h",
      "brew/Frameworks/a",
      "sdk/usr/include/stdio.h",
      "sdk/System/Library/Frameworks/a",
    );
    const env = { HOMEBREW_PREFIX: join(dir, "brew"), SDKROOT: join(dir, "sdk") };
    const expected = ["brew/include", "sdk/usr/include", "brew/Frameworks", "sdk/System/Library/Frameworks"];
    expect(below(dir, defaultSystemIncludeDirs(mac, env))).toEqual(expected);
  });

  test("a .pc file of MSYS2 has the prefix that it lies in", () => {
    const pc = `prefix=/ucrt64\r\nlibdir=/ucrt64/lib\r\nCflags: -I\${prefix}/include/a -I/ucrt64/include/b -I/ucrt64x\r\nLibs: -L\${libdir} -la\r\n`;
    const prefix = join(folderWith({ "my $msys/ucrt64/lib/pkgconfig/a.pc": pc }), "my $msys/ucrt64");
    for (const target of [mingw, windows]) {
      expect(pkgConfig(["a"], target, { MINGW_PREFIX: prefix })).toMatchObject({
        includeDirs: [join(prefix, "include/a"), join(prefix, "include/b"), "/ucrt64x"],
        libraryDirs: [join(prefix, "lib")],
      });
    }
    expect(pkgConfig([join(prefix, "lib/pkgconfig/a.pc")], hostTarget(), {}).libraryDirs).toEqual(["/ucrt64/lib"]);
  });

  test("a .pc file may name frameworks", () => {
    const pc =
      "Cflags: -F/x/Frameworks\nLibs: -F/x/Frameworks -framework One -Wl,-framework,Two -Wl,-framework -Wl,Three -la";
    expect(pkgConfig([join(folderWith({ "a.pc": pc }), "a.pc")], mac, {})).toMatchObject({
      includeDirs: ["/x/Frameworks"],
      libraryDirs: ["/x/Frameworks"],
      libraries: ["a", "One", "Two", "Three"],
      frameworks: ["One", "Two", "Three"],
    });
  });
});

describeWith(["clang"], "asking a compiler", () => {
  test("gives the target that its flags choose", () => {
    expect(askCompiler("clang --target=arm64-apple-macos12").target).toEqual(parseTarget("aarch64-apple-darwin"));
    expect(askCompiler("clang --target=x86_64-linux-gnu -funsigned-char").target.charSigned).toBe(false);
  });

  test.each([
    ["clang --target=x86_64-linux-gnux32", "not supported"],
    ["clang --no-such-flag", "did not list its macros"],
    ["no-such-compiler; echo", "there is no such program"],
  ])("refuses %s", (cc, message) => {
    expect(() => askCompiler(cc)).toThrow(message);
  });
});

testWith(["musl-tools"], "musl-gcc compiles for musl, whatever triple it gives", () => {
  expect(["musl-gcc", "gcc"].map((cc) => askCompiler(cc).target.environment)).toEqual(["musl", "gnu"]);
});

describe("pkg-config packages", () => {
  const dir = folderWith({
    "top.pc": `prefix=/opt/my\\ top # a comment\r\nVersion: 1.10\r\nRequires: base >= 2, loop\r\nRequires.private: hidden absent\r
Cflags: -I\${prefix}/include -isystem "\${pcfiledir}/x" \\\r\n -D TOP=1 -Wall\r\nLibs: -L\${prefix}/lib -ltop\r\n`,
    "base.pc": "Version: 2.0.1\nCFlags: -DBASE -pthread\nLibs: -lbase\nLibs.private: -lm",
    "loop.pc": "Requires: top",
    "hidden.pc": "Cflags: -I/hidden\nLibs: -lhidden",
  });
  const find = (name: string) => pkgConfig([name], hostTarget(), { PKG_CONFIG_LIBDIR: dir, PATH: "" });

  test("are read with no pkg-config program", () => {
    expect(find("top > 1.9")).toEqual({
      includeDirs: ["/opt/my top/include", join(dir, "x"), "/hidden"],
      defines: ["TOP=1", "BASE", "_REENTRANT"],
      libraries: ["top", "base"],
      libraryDirs: ["/opt/my top/lib"],
      files: ["top", "base", "loop", "hidden"].map((name) => join(dir, `${name}.pc`)),
    });
  });

  test("that are missing or too old are refused", () => {
    expect(() => find("base >= 3")).toThrow("has version 2.0.1");
    expect(() => find("bsae")).toThrow(
      expect.objectContaining({
        diagnostics: [expect.objectContaining({ message: expect.stringContaining(dir), hint: "did you mean base?" })],
      }),
    );
  });

  testWith(["pkg-config", ...LIBRARIES.map(({ debian }) => debian)], "give the flags that the program gives", () => {
    for (const { pkgConfig: name } of LIBRARIES) {
      const env = { PKG_CONFIG_ALLOW_SYSTEM_CFLAGS: "1" };
      const theirs = output("pkg-config", ["--cflags-only-I", "--libs-only-l", name], { env }).trim().split(/\s+/);
      const { includeDirs, libraries } = pkgConfig([name], hostTarget());
      const ours = [...includeDirs.map((path) => `-I${path}`), ...libraries.map((library) => `-l${library}`)];
      expect(new Set(ours), name).toEqual(new Set(theirs.map((flag) => flag.replace(/\/$/, ""))));
    }
  });
});
