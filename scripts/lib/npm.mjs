import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { root } from "./root.mjs";

/** These undo settings that an npm further up may have passed on. */
const SETTINGS = ["--global=false", "--dry-run=false", "--no-audit", "--no-fund", "--loglevel=error"];

/** Runs a program in the foreground, and ends this one if it fails. */
export function run(command, args, cwd = root) {
  const { status, error } = spawnSync(command, args, { cwd, stdio: "inherit" });
  if (error) console.error(`${command}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

/** The standard output of a program that must succeed. */
export function outputOf(command, args, options) {
  const { status, signal, error, stdout, stderr } = spawnSync(command, args, { encoding: "utf8", ...options });
  if (status === 0) return stdout;
  const cause = error?.message ?? `ended with ${signal ?? status}`;
  throw new Error(`${command} ${args.join(" ")}: ${cause}\n${stdout ?? ""}${stderr ?? ""}`);
}

/** On Windows `npm` is a batch file, which only a shell can start. */
function npmCommand(args) {
  const besideNode = join(dirname(process.execPath), "node_modules/npm/bin/npm-cli.js");
  const cli = [process.env.npm_execpath, besideNode].find((path) => path?.endsWith("npm-cli.js") && existsSync(path));
  return cli ? [process.execPath, [cli, ...args]] : ["npm", args];
}

export function npm(args, cwd) {
  run(...npmCommand(args), cwd);
}

export function npmOutput(args, cwd) {
  return outputOf(...npmCommand([...args, ...SETTINGS]), { cwd });
}

function readJson(path) {
  return existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : undefined;
}

/** Whether each dependency is there, in the lock file's version if there is a lock file. */
function isInstalled(dir) {
  const { dependencies, devDependencies } = readJson(join(dir, "package.json"));
  const locked = readJson(join(dir, "package-lock.json"))?.packages;
  return Object.keys({ ...dependencies, ...devDependencies }).every((name) => {
    const found = readJson(join(dir, "node_modules", name, "package.json"));
    return found && (!locked || locked[`node_modules/${name}`]?.version === found.version);
  });
}

export function installDependencies(dir, ...flags) {
  if (isInstalled(dir)) return;
  const command = existsSync(join(dir, "package-lock.json")) ? ["ci", "--package-lock"] : ["install"];
  npm([...command, "--include=dev", ...SETTINGS, ...flags], dir);
}
