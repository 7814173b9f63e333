// What the merged module chooses on each target is what a folder for that target alone has.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { bind, output } from "../support/index.js";
import { PRELUDE, randomRecords } from "../verify/random-records.js";

const PLATFORMS = {
  "x86_64-linux-gnu": ["linux", "x64"],
  "aarch64-linux-gnu": ["linux", "arm64"],
  "x86_64-apple-darwin": ["darwin", "x64"],
  "aarch64-apple-darwin": ["darwin", "arm64"],
  "x86_64-pc-windows-msvc": ["win32", "x64"],
  "aarch64-pc-windows-msvc": ["win32", "arm64"],
};

/** Every record's size and alignment, and its fields as they read from the same bytes. No library is loaded. */
function recordsOf(out: string, [platform, arch]: string[]): string {
  const script = `
    process.getBuiltinModule("node:module").createRequire(import.meta.url)("koffi");
    Object.defineProperties(process, { platform: { value: "${platform}" }, arch: { value: "${arch}" } });
    const ffi = await import("${pathToFileURL(join(out, "ffi.js"))}");
    const { toPlain } = await import("${pathToFileURL(join(out, "runtime/record.js"))}");
    for (const [name, type] of Object.entries(ffi).filter(([, type]) => type.align)) {
      const bytes = Uint8Array.from({ length: type.size + 16 }, (_, index) => index * 37 + 11);
      const fields = toPlain(type.fromCarrier({ head: bytes }));
      console.log(name, type.size, type.align, JSON.stringify(fields, (_, value) => typeof value === "object" ? value : String(value)));
    }`;
  return output(process.execPath, ["--input-type=module", "-e", script], { cwd: out });
}

const header = PRELUDE + randomRecords(11, 80).join("\n");
const merged = bind({ header, options: { targets: Object.keys(PLATFORMS), format: "js" } });

test.each(Object.entries(PLATFORMS))("80 seeded records read the same on %s", async (target, platform) => {
  const alone = recordsOf((await bind({ header, options: { target, format: "js" } })).out, platform);
  expect(alone.split("\n").length).toBeGreaterThan(80);
  expect(recordsOf((await merged).out, platform)).toBe(alone);
});
