// Runs a library's tutorial task as a new user would write it: through index.ts only.
import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { expect, vi } from "vitest";
import type { BindingOptions } from "../../src/config/options.js";
import { generate } from "../../src/index.js";
import { audited, SILENT, silence } from "../support/audit.js";
import { project, testWith, typeCheck, valgrind } from "../support/index.js";
import { COLLECT } from "./collect.js";

export interface Tutorial {
  debian: string[];
  /** By the folder that each is generated into, so that the program imports `./<key>/index.js`. */
  bindings: Record<string, BindingOptions>;
  /** Part of the file name of the library whose leaks count. */
  library: string;
  /** What the reports have of memory that the library allocates once for the life of the process. That is no leak. */
  singleton?: string | string[];
  /** TypeScript. `await collect()` collects garbage and lets the finalizers run. */
  program: string;
  prints: string;
}

export function tutorial(name: string, { debian, bindings, library, singleton, program, prints }: Tutorial): void {
  const check = async () => {
    expect(program).not.toMatch(/\.pointer\b|ffi\.js/);
    expect(program).toContain("await collect()");
    vi.stubEnv("GEN_FACADE_LEARN", undefined);
    const dir = project({ "main.ts": program + COLLECT });
    for (const [out, options] of Object.entries(bindings)) await generate({ out, ...options }, { cwd: dir });
    expect(typeCheck(join(dir, "main.ts"))).toBe("");
    const options = { bundle: true, format: "esm", platform: "node", target: "node20", external: ["koffi"] } as const;
    buildSync({ ...options, entryPoints: [join(dir, "main.ts")], outfile: join(dir, "main.js") });
    // In a folder of its own, since a program may leave files.
    const audit = audited([process.execPath, "--expose-gc", "../main.js"], { cwd: mkdtempSync(join(dir, "audit-")) });
    expect(silence(audit)).toEqual({ ...SILENT, printed: prints });
    const { stdout, faults } = valgrind(dir, library);
    const isSingleton = (fault: string) =>
      fault.includes("still reachable") && [singleton ?? []].flat().some((each) => fault.includes(each));
    expect({ stdout, faults: faults.filter((each) => !isSingleton(each)) }).toEqual({ stdout: prints, faults: [] });
  };
  testWith([...debian, "pkg-config", "valgrind"], name, check, 600_000);
}
