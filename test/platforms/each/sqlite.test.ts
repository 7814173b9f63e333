import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cached } from "../../../scripts/platforms/cache.mjs";
import { sqliteFolder } from "../../../scripts/platforms/tools.mjs";
import { output } from "../../support/project.js";
import { exampleFiles } from "../support/example.js";
import { platform } from "../support/platform.js";

test("SQLite is generated, and its example runs", () => {
  const source = sqliteFolder();
  const file = platform.libraryFile("sqlite3");
  const args = ["-O0", join(source, "sqlite3.c")];
  const built = cached(`sqlite-${platform.name}`, [args, output(platform.cc, ["--version"])], (folder: string) =>
    platform.compile(folder, "sqlite3", args),
  );
  const cwd = platform.project({
    ...exampleFiles("sqlite"),
    "sqlite3.h": readFileSync(join(source, "sqlite3.h")),
    [file]: readFileSync(join(built, file)),
  });
  platform.cliOutput(["--format", "js", "--library", platform.path(`./${file}`)], { cwd });
  expect(platform.output(["main.js"], { cwd })).toBe(
    "CAFÉ.BIN! 0,1,254,255\nNOTE.TXT! 104,105\n19 UNIQUE constraint failed: files.name\n",
  );
});
