// What test/support/index.ts is to a suite that runs on a platform. It generates with the packed product.
import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { BindRequest } from "../../../support/bind.js";
import * as host from "../../../support/project.js";

export const { writeFiles } = host;

/** Under qemu, the arm64 Node.js can be started only through the emulator. */
function startable(command: string, args: string[]): [string, string[]] {
  const [program, ...leading] = command === process.execPath ? JSON.parse(process.env.NODE_COMMAND) : [command];
  return [program ?? command, [...leading, ...args]];
}

export const run: typeof host.run = (command, args, options) => host.run(...startable(command, args), options);
export const output: typeof host.output = (command, args, options) => host.output(...startable(command, args), options);

export function project(files: host.FileTree = {}): string {
  const dir = mkdtempSync(join(process.cwd(), "project-"));
  writeFiles(dir, { "package.json": '{ "type": "module" }\n', ...files });
  return dir;
}

/** Under qemu one binding takes many seconds, so there the command is run outside, with arm64 as its target. */
async function generate(options, cwd: string): Promise<void> {
  if (!process.env.COMMAND_OUTSIDE) return void (await (await import("gen-facade")).generate(options, { cwd }));
  const [program, ...args] = JSON.parse(process.env.COMMAND_OUTSIDE);
  writeFiles(cwd, { "gen-facade.config.json": JSON.stringify(options) });
  host.output(program, args, { cwd, timeout: 0 });
}

export async function bind({ header, source, name = "lib", files, options }: BindRequest) {
  const dir = project({ [`${name}.h`]: header, ...(source && { [`${name}.c`]: source }), ...files });
  const sources = source && `${name}.c`;
  const out = join(dir, "generated", name);
  await generate({ headers: `${name}.h`, sources, ...options, format: "js" }, dir);
  const load = (module: string) => import(pathToFileURL(join(out, `${module}.js`)).href);
  return { out, dir, load, ffi: () => load("ffi"), index: () => load("index") };
}

export function typeCheck(): never {
  throw new Error("there is no tsc on the platform: name this test in `except`");
}
