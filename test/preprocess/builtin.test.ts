import { describe, expect, test } from "vitest";
import { sizeOf } from "../../src/c/layout.js";
import { hostTarget } from "../../src/c/target.js";
import { ERROR_NUMBERS, libcTypes } from "../../src/preprocess/builtin/libc-facts.js";
import { LIBC_HEADER_NAMES, libcHeader } from "../../src/preprocess/builtin/libc-headers.js";
import { askCompiler } from "../../src/preprocess/system.js";
import { parsed } from "../parse/helpers.js";
import { describeWith, testWith } from "../support/packages.js";
import { output } from "../support/project.js";
import { verifyHeader } from "../verify/helpers.js";
import { cut, joined, read, TRIPLES } from "./helpers.js";

const includes = (names: string[]) => names.map((name) => `#include <${name}>\n`).join("");
const COMPILER_HEADERS = "float iso646 limits stdalign stdarg stdatomic stdbool stddef stdint stdnoreturn"
  .split(" ")
  .map((name) => `${name}.h`);

testWith(["gcc"], "the built-in macros have gcc's values", () => {
  const ours = read("", { systemIncludeDirs: [] }).macros;
  const theirs = read("", { ...askCompiler("gcc") }).macros;
  // gcc writes the limits of double as casts, and the versions follow the installed compiler.
  const compared = [...ours.keys()].filter(
    (name) => !/__DBL_.*(MIN|MAX|EPSILON)__|VERSION|__GNUC_(_|MINOR|PATCH)/.test(name),
  );
  const bodies = (macros) => compared.map((name) => `${name} ${joined(macros.get(name)?.body)}`);
  expect(bodies(ours)).toEqual(bodies(theirs));
  expect(compared.length).toBeGreaterThan(300);
});

describeWith(["gcc", "clang"], "feature tests", () => {
  const attributes =
    "malloc nonnull deprecated packed access availability ownership_returns noipa visibility swift_name";
  const builtins = "expect bswap32 add_overflow assume va_arg_pack constant_p unreachable clzl types_compatible_p";
  const source = `${attributes.replace(/\w+/g, "__has_attribute($&)")} ${builtins.replace(/\w+/g, "__has_builtin(__builtin_$&)")}`;
  test.each(["gcc", "clang"])("answer as %s does", (cc) => {
    const known = (text) => cut(text).map((answer) => answer !== "0");
    expect(known(read(source, askCompiler(cc)).text)).toEqual(
      known(output(cc, ["-E", "-P", "-xc", "-"], { input: source })),
    );
  });
});

describe("with no headers installed", () => {
  const modelOf = (source: string, triple: string, systemIncludeDirs: string[] = []) => {
    const { model, warnings } = parsed(source, { triple, systemIncludeDirs });
    return { ...model, warnings: warnings.map(({ message }) => message) };
  };

  test.each(TRIPLES)("the compiler's headers are all there for %s", (triple) => {
    const vector = triple.startsWith("x86") ? ["immintrin.h", "__m128i"] : ["arm_neon.h", "float32x4_t"];
    const source = `${includes([...COMPILER_HEADERS, vector[0]])}extern atomic_uintptr_t a; extern uint_least16_t b; extern bool c; extern ${vector[1]} d;`;
    const { globals, warnings } = modelOf(source, triple);
    expect(warnings).toEqual([]);
    expect(globals.map(({ type }) => sizeOf(type))).toEqual([8, 2, 1, 16]);
  });

  test.each([
    ["x86_64-linux-gnu", [8, 8, 8, 56]],
    ["aarch64-apple-darwin", [8, 8, 8, 56]],
    ["x86_64-pc-windows-msvc", [4, 8, 4, 36]],
  ])("common types are right for %s, and an unknown layout is refused", (triple, sizes) => {
    const source = `${includes(["stdio.h", "time.h", "sys/stat.h"])}extern off_t a; extern time_t b; extern clock_t c; extern struct tm d;
      int put(FILE *file); struct holder { struct stat info; }; int take(struct holder whole);`;
    const { globals, functions, records, warnings } = modelOf(source, triple);
    expect(globals.map(({ type }) => sizeOf(type))).toEqual(sizes);
    expect(functions[0].name).toBe("put");
    expect(records.find(({ tag }) => tag === "holder")?.layout).toBeUndefined();
    expect(warnings[0]).toContain(`no C library headers were found for ${triple}`);
  });

  test("the basic types and annotations of Windows are known", () => {
    const source = "#include <winsock2.h>\nBOOL WINAPI send_all(SOCKET to, _In_reads_(n) LPCWSTR text, DWORD n);";
    const [{ type }] = modelOf(source, "x86_64-pc-windows-msvc").functions;
    expect([type.result, ...type.params.map((param) => param.type)].map(sizeOf)).toEqual([4, 8, 8, 4]);
  });

  testWith(["gcc", "libc6-dev"], "the stand-ins agree with this machine's C library", () => {
    const types = [
      ...Object.keys(libcTypes(hostTarget())).filter((name) => !/FILE|errno_t|time64/.test(name)),
      "struct tm",
      "struct timespec",
      "struct timeval",
      "struct iovec",
      "jmp_buf",
    ];
    const constants = [
      ...Object.keys(ERROR_NUMBERS),
      "SEEK_END",
      "EOF",
      "PRId64",
      "PRIx8",
      "PRIuPTR",
      "MB_LEN_MAX",
      "INT_FAST16_MAX",
      "WINT_MAX",
    ];
    const source = `${includes([...LIBC_HEADER_NAMES.filter((name) => libcHeader(name, hostTarget())), "limits.h"])}${types.map((type, index) => `extern ${type} v${index};\n`).join("")}
${constants.map((name) => `#define MY_${name} ${name}\n`).join("")}`;
    const { faults, confirmed } = verifyHeader(source, { cc: "gcc", systemIncludeDirs: [] });
    expect(faults).toEqual([]);
    expect(confirmed).toMatchObject({ globals: types.length, constants: constants.length });
  });
});

testWith(["zlib1g-dev"], "for another system, installed libraries are found but not this machine's C library", () => {
  const { files, warnings } = read("#include <zlib.h>\n#include <termios.h>", { triple: "aarch64-apple-darwin" });
  const fromDisk = files.filter(({ builtIn }) => !builtIn).map(({ path }) => path.split("/").at(-1));
  expect(fromDisk).toEqual(["main.h", "zlib.h", "zconf.h"]);
  expect(warnings.at(-1)).toMatchObject({ strict: true, message: expect.stringContaining("<termios.h>") });
});
