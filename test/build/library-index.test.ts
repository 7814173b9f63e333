import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { systemLibraryDirs } from "../../src/build/library/folders.js";
import { LibraryIndex } from "../../src/build/library/installed.js";
import { hostTarget } from "../../src/c/target.js";
import { project, testWith } from "../support/index.js";

testWith(["zlib1g-dev"], "a versioned library is found behind a linker script, and before a later folder's", () => {
  const target = hostTarget();
  const system = systemLibraryDirs(target);
  const dir = project({ "libz.so": "INPUT(libz.so.1)" });
  copyFileSync(new LibraryIndex(system, target).find("z")?.path as string, join(dir, "libz.so.1"));
  const found = new LibraryIndex([join(dir, "absent"), dir, ...system], target).find("z");
  expect(found).toMatchObject({ path: join(dir, "libz.so.1"), soname: "libz.so.1" });
  expect(["inflate", "malloc"].map((symbol) => found?.exports(symbol))).toEqual([true, false]);
  expect(new LibraryIndex([dir], target).linkable()).toEqual(["z"]);
});
