import { expect, test } from "vitest";
import { COUNTER, cli, temporaryFolder, writeFiles } from "../support/index.js";

/** What the command prints in a project with no node_modules. */
function printed(args, files, manifest = {}) {
  const cwd = temporaryFolder();
  writeFiles(cwd, { ...COUNTER, "package.json": JSON.stringify({ type: "module", ...manifest }), ...files });
  const { status, stdout } = cli(args, { cwd });
  expect(status).toBe(0);
  return stdout;
}

const declared = { dependencies: { koffi: "3" } };

test.each([
  [{}, declared, "npm install koffi"],
  [{ "pnpm-lock.yaml": "" }, {}, "pnpm add koffi"],
  [{ ".pnp.cjs": "" }, {}, "yarn add koffi"],
  [{ ".pnp.cjs": "" }, declared, undefined],
])("with %j and %j, the advice is %s", (files, manifest, command) => {
  const stdout = printed(["counter.h", "--format", "js"], files, manifest);
  expect(/needs koffi: run `(.*)`/.exec(stdout)?.[1]).toBe(command);
});

test.each([
  [{}, "Next: `npm install`, then `npm run build`\n"],
  [{ "pnpm-lock.yaml": "" }, "Next: `pnpm install`, then `pnpm run build`\n"],
  [{ "yarn.lock": "" }, "Next: `yarn install`, then `yarn run build`\n"],
  [{ "yarn.lock": "", ".pnp.cjs": "" }, "with `gen-facade && `\nNext: `yarn install`, then `yarn gen-facade`\n"],
])("with %j, init names that package manager's commands", (files, ending) => {
  expect(printed(["init", "counter.h"], files, { scripts: { build: "tsc" } })).toContain(ending);
});
