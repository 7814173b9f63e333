// Runs the code samples of the manual. Each page is one project, which starts with the example's C files.
//   ```c name.h      a fence with a file name is written to that file
//   ```sh            is run with bash
//   ```ts            is type-checked and run as a program
//   ```text output   must occur in what the sample before it printed
//   ```ts fragment   is left alone, as is any other fence
// A page that says `apt install x` needs that Debian package.
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect } from "vitest";
import {
  BIN,
  networklibFiles,
  output,
  project,
  ROOT,
  testWith,
  typeCheck,
  webServer,
  writeFiles,
} from "../support/index.js";
import { PAGES, samplesOf, textOf } from "./pages.js";

let server: Awaited<ReturnType<typeof webServer>>;
beforeAll(async () => {
  server = await webServer();
});
afterAll(() => server.stop());

const RUNNABLE = PAGES.filter((page) =>
  samplesOf(page).some(({ language, label }) => !label && /^(sh|ts)$/.test(language)),
);

const packagesOf = (page: string) => /apt install ([a-z][\w .+-]*)/.exec(textOf(page))?.[1].trim().split(" ") ?? [];

/** A user's shell has none of what the `npm test` around this run has passed on. */
const WITHOUT_NPM = Object.fromEntries(
  Object.keys(process.env)
    .filter((name) => /^npm_(package|lifecycle|config_local)/.test(name))
    .map((name) => [name, undefined]),
);

/** npm stays offline, but for installing a package whose dependencies its cache may lack. */
const npmSettings = (script: string) => ({
  npm_config_audit: "false",
  npm_config_update_notifier: "false",
  [/^npm install /m.test(script) ? "npm_config_prefer_offline" : "npm_config_offline"]: "true",
});

for (const page of RUNNABLE) testWith(packagesOf(page), `the samples of ${page} run`, () => runSamples(page), 300_000);

function runSamples(page: string) {
  const command = "node_modules/.bin/gen-facade";
  const cwd = project({ ...networklibFiles(), [command]: `#!/bin/sh\nexec "${process.execPath}" "${BIN}" "$@"\n` });
  chmodSync(join(cwd, command), 0o755);
  const PATH = [join(cwd, "node_modules/.bin"), join(ROOT, "node_modules/.bin"), process.env.PATH].join(":");
  const bash = (script: string) =>
    output("bash", ["-ec", `exec 2>&1\n${script}`], {
      cwd,
      env: { ...WITHOUT_NPM, ...npmSettings(script), PATH, GEN_FACADE_LEARN: "1" },
    });

  let printed = "";
  for (const { language, label, text } of samplesOf(page)) {
    const local = text.replace(/localhost:8080|www\.example\.com/g, server.address);
    if (label === "output") expect(printed).toContain(local.trimEnd());
    else if (label.includes(".") || label === "Makefile") writeFiles(cwd, { [label]: local });
    else if (!label && language === "sh") printed = bash(local);
    else if (!label && language === "ts") {
      writeFiles(cwd, { "sample.ts": local });
      // A sample may end in a value that it only names.
      expect(typeCheck(join(cwd, "sample.ts")).replace(/^.*sample\.ts.* TS6133: .*\n/gm, ""), local).toBe("");
      printed = bash("tsx sample.ts");
    }
  }
}
