// What test/support/index.ts is to a suite that runs on a platform. It generates with the packed product.
import { createHash } from "node:crypto";
import { cpSync, existsSync, mkdtempSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { test } from "@vitest/runner";
import type { BindRequest } from "../../../support/bind.js";
import * as host from "../../../support/project.js";

export const { writeFiles, runtimeBin } = host;
/** A test that needs this is named in `except`. */
export const TSC = undefined;
export const testWith = (_packages: string[], name: string, body: () => unknown) => test(name, body);

/** Under qemu, the arm64 Node.js can be started only through the emulator. */
function startable(command: string, args: string[]): [string, string[]] {
  const [program, ...leading] = command === process.execPath ? JSON.parse(process.env.NODE_COMMAND) : [command];
  // Deno has this flag in another form, which its command includes.
  const given = process.versions.deno ? args.filter((arg) => arg !== "--expose-gc") : args;
  return [program ?? command, [...leading, ...given]];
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

/** Runs that name one folder in `SHARED_BINDINGS` generate and compile each binding once between them. */
async function generateOnce(request: BindRequest, options, cwd: string): Promise<void> {
  if (!process.env.SHARED_BINDINGS) return generate(options, cwd);
  const kept = join(process.env.SHARED_BINDINGS, createHash("sha256").update(JSON.stringify(request)).digest("hex"));
  if (existsSync(kept)) return cpSync(kept, cwd, { recursive: true });
  await generate(options, cwd);
  cpSync(cwd, kept, { recursive: true });
}

export async function bind(request: BindRequest) {
  const { header, source, name = "lib", files, options } = request;
  const dir = project({ [`${name}.h`]: header, ...(source && { [`${name}.c`]: source }), ...files });
  const sources = source && `${name}.c`;
  const out = join(dir, options?.out ?? `generated/${name}`);
  await generateOnce(request, { headers: `${name}.h`, sources, ...options, format: "js" }, dir);
  const load = (module: string) => import(pathToFileURL(join(out, `${module}.js`)).href);
  const read = (file: string) => readFileSync(join(out, file.replace(/\.ts$/, ".js")), "utf8");
  return { out, dir, load, read, ffi: () => load("ffi"), index: () => load("index") };
}

export function typeCheck(): never {
  throw new Error("there is no tsc on the platform: name this test in `except`");
}
