import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { hostTarget } from "../../src/c/target.js";
import { pkgConfig } from "../../src/preprocess/pkg-config.js";
import { LIBRARIES } from "../support/libraries.js";
import { testWith } from "../support/packages.js";
import { output } from "../support/project.js";
import { names, parsed } from "./helpers.js";

// That what is bound is right is tested with `verify`. This tests that nothing is missing and nothing is another's.
for (const { name, debian, header, pkgConfig: pkg, defines = [] } of LIBRARIES) {
  testWith(["gcc", debian], `the functions of ${name} are those that gcc sees in the files of its package`, () => {
    const { includeDirs } = pkgConfig([pkg], hostTarget());
    const { model, request } = parsed(
      { "use.c": `#include <${header}>\n` },
      { headers: [header], includeDirs, defines },
    );
    const flags = [...includeDirs.map((dir) => `-I${dir}`), ...defines.map((define) => `-D${define}`)];
    output("gcc", [...flags, "-fsyntax-only", "-aux-info", "declared", "use.c"], { cwd: request.cwd });
    const [owner] = output("dpkg", ["-S", model.functions[0].place.file]).split(": ");
    const shipped = new Set(output("dpkg", ["-L", owner]).split("\n"));
    const declared = [
      ...readFileSync(join(request.cwd, "declared"), "utf8").matchAll(
        /^\/\* (\S+):\d+:\w+ \*\/ .*?(\w+)(?: \((?!\*)|;)/gm,
      ),
    ];
    const expected = new Set(declared.filter(([, file]) => shipped.has(file)).map(([, , fn]) => fn));
    expect(new Set(names(model.functions.filter(({ call }) => !call)))).toEqual(expected);
  });
}
