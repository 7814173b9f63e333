import { describe, expect, test } from "vitest";
import { describeWith } from "../support/packages.js";
import { temporaryFolder } from "../support/project.js";
import { names, outline, parsed } from "./helpers.js";

/** Each file declares a function (a configuration header, a global) named after its path, and includes what is listed. */
function boundFiles(root: string, includes: Record<string, string>, options = {}) {
  const cwd = temporaryFolder();
  const files = Object.entries({ "sys/stdio.h": "", ...includes }).map(([path, spellings]) => {
    const directives = spellings
      .split(" ")
      .filter(Boolean)
      .map((spelling) => `#include ${spelling}\n`);
    return [
      path.replace(/^sys\//, "usr/include/"),
      `#pragma once\n${directives.join("")}extern int ${path.replace(/\.h$/, "").replace(/\W/g, "_")}${path.includes("config") ? "" : "(void)"};`,
    ];
  });
  const systemIncludeDirs = [`${cwd}/usr/include/x86_64-linux-gnu`, `${cwd}/usr/include`];
  const { model } = parsed(Object.fromEntries(files), { cwd, headers: [root], systemIncludeDirs, ...options });
  return names([...model.functions, ...model.globals]).sort();
}

describe("a library's own headers", () => {
  test.each([
    [
      "a project: its quoted and nested headers, and nothing installed",
      "src/api.h",
      {
        "src/api.h": '"../common/types.h" <part/a.h> "stdio.h" "api_dep.h" <other.h>',
        "common/types.h": "",
        "src/part/a.h": "",
        "sys/api_dep.h": "",
        "vendor/other.h": "",
      },
      ["common_types", "src_api", "src_part_a"],
    ],
    [
      "a flat library: its name's family, its quoted headers and its configuration",
      "reel.h",
      {
        "sys/reel.h": '<reelutil.h> <reel/core.h> "spool.h" <rl_config.h> <tape.h> "stdio.h"',
        "sys/reelutil.h": "",
        "sys/reel/core.h": "",
        "sys/spool.h": "",
        "sys/rl_config.h": "",
        "sys/tape.h": '"reel_extra.h"',
        "sys/reel_extra.h": "",
      },
      ["sys_reel", "sys_reel_core", "sys_reelutil", "sys_rl_config", "sys_spool"],
    ],
    [
      "a library in a folder: that folder for any architecture, and no sibling",
      "vault/api.h",
      {
        "sys/vault/api.h": '<vault/keys.h> <vault/arch.h> "lock/lock.h" "../lock/key.h"',
        "sys/vault/keys.h": "",
        "sys/x86_64-linux-gnu/vault/arch.h": "",
        "sys/lock/lock.h": "",
        "sys/lock/key.h": "",
      },
      ["sys_vault_api", "sys_vault_keys", "sys_x86_64_linux_gnu_vault_arch"],
    ],
    [
      "two libraries under one include folder",
      "kit-object.h",
      {
        "sys/kit-2/kit-object.h": "<kobject/type.h>",
        "sys/kit-2/kobject/type.h": "<kit.h> <kit/list.h>",
        "sys/kit-2/kit.h": "<kit/list.h>",
        "sys/kit-2/kit/list.h": "",
      },
      ["sys_kit_2_kit_object", "sys_kit_2_kobject_type"],
    ],
    [
      "a subfolder: its parent by a quoted path, and no other library whose folder has its name",
      "seal/lock/api.h",
      { "sys/seal/lock/api.h": '"../core.h" <lock/lock.h>', "sys/seal/core.h": "", "sys/lock/lock.h": "" },
      ["sys_seal_core", "sys_seal_lock_api"],
    ],
    [
      "a library in a subfolder of the one it builds on",
      "kio/kio.h",
      {
        "sys/kit-2/kio/kio.h": "<kio/file.h> <kit-object.h>",
        "sys/kit-2/kio/file.h": "",
        "sys/kit-2/kit-object.h": "",
      },
      ["sys_kit_2_kio_file", "sys_kit_2_kio_kio"],
    ],
    [
      "a libc header that is asked for, with its parts",
      "math.h",
      { "sys/math.h": "<bits/calls.h> <stdio.h>", "sys/bits/calls.h": "" },
      ["sys_bits_calls", "sys_math"],
    ],
  ])("%s", (_, root, includes, expected) => {
    expect(boundFiles(root, includes, { includeDirs: ["src", "vendor", "usr/include/kit-2"] })).toEqual(expected);
  });

  test("includeHeaders and excludeHeaders match any end of a path", () => {
    const includes = { "api.h": '"inner/secret.h" <tape/tape.h>', "inner/secret.h": "", "sys/tape/tape.h": "" };
    expect(boundFiles("api.h", includes, { includeHeaders: "tape/*.h", excludeHeaders: "./inner/**" })).toEqual([
      "api",
      "sys_tape_tape",
    ]);
  });

  test("a header of the project that is taken for another library's is a warning, until a pattern settles it", () => {
    const files = { "src/main.h": "#include <other.h>\nint mine(void);", "vendor/other.h": "int theirs(void);" };
    const options = { headers: ["src/main.h"], includeDirs: ["vendor"] };
    expect(parsed(files, options).warnings).toMatchObject([{ message: expect.stringContaining("<other.h>") }]);
    expect(parsed(files, { ...options, excludeHeaders: "other.h" }).warnings).toEqual([]);
    expect(names(parsed(files, { ...options, includeHeaders: "other.h" }).model.functions)).toEqual(["theirs", "mine"]);
  });
});

describeWith(["zlib1g-dev"], "with an installed library", () => {
  test("a header that only includes stands for what it includes", () => {
    const bound = names(parsed("#define ZLIB_CONST 1\n#include <stdio.h>\n#include <zlib.h>\n").model.functions);
    expect(bound).toContain("deflate");
    expect(bound).not.toContain("fopen");
  });

  test("a header that declares something gets only the types it uses", () => {
    const { model } = parsed("#include <zlib.h>\nint pump(z_stream *stream);");
    expect(names(model.functions)).toEqual(["pump"]);
    expect(model.records.map(({ name, own }) => [name, own])).toEqual([
      ["struct z_stream_s", false],
      ["struct internal_state", false],
    ]);
  });
});

describe("include and exclude", () => {
  const HEADER = `typedef struct { int n; } pot; struct lid { int n; }; enum heat { HEAT_LOW, HEAT_HIGH }; enum { POT_MAX, LID_MAX };
    pot *pot_new(void); void pot_free(pot *p); void lid_fit(struct lid *l);
    #define POT_SIZE 4\n#define POT_HALF(n) ((n) / 2)\n#define LID_HALF(n) ((n) / 2)`;

  test("choose by name, and keep what is left out as evidence", () => {
    const { model, warnings } = parsed(HEADER, {
      include: ["pot_*", "POT_*", "heat"],
      exclude: ["*_free", "HEAT_HIGH"],
    });
    expect(outline(model)).toEqual([
      "pointer pot_new()",
      "HEAT_LOW = 0",
      "POT_MAX = 0",
      "POT_SIZE = 4",
      "skipped POT_HALF: it is a macro that stands for no single call",
    ]);
    expect(names(model.records)).toEqual(["pot"]);
    expect(names(model.unselected)).toEqual(["pot_free", "lid_fit"]);
    expect(warnings).toEqual([]);
  });

  test("a pattern that matches nothing is a warning", () => {
    const { warnings } = parsed(HEADER, {
      include: ["*", "pot_nwe"],
      exclude: "pan_*",
      includeHeaders: "mian.h",
      excludeHeaders: "x/*.h",
    });
    expect(warnings.map(({ message }) => message)).toEqual([
      'the includeHeaders pattern "mian.h" matches no included header',
      'the excludeHeaders pattern "x/*.h" matches no included header',
      `the include pattern "pot_nwe" matches no name in the library's headers`,
      `the exclude pattern "pan_*" matches no name in the library's headers`,
    ]);
    expect(warnings[2].hint).toBe('Did you mean "pot_new"?');
  });
});
