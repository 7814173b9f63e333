import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./root.mjs";

/** Runs a program in the foreground, and ends this one if it fails. */
export function run(command, args, cwd = root) {
  const { status, error } = spawnSync(command, args, { cwd, stdio: "inherit" });
  if (error) console.error(`${command}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

export function npm(args, cwd) {
  const cli = process.env.npm_execpath;
  if (cli?.endsWith("npm-cli.js")) run(process.execPath, [cli, ...args], cwd);
  else run("npm", args, cwd);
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

/** The flags undo settings that an npm further up may have passed on. */
export function installDependencies(dir, ...flags) {
  if (isInstalled(dir)) return;
  const command = existsSync(join(dir, "package-lock.json")) ? ["ci", "--package-lock"] : ["install"];
  const settings = [
    "--include=dev",
    "--global=false",
    "--dry-run=false",
    "--no-audit",
    "--no-fund",
    "--loglevel=error",
  ];
  npm([...command, ...settings, ...flags], dir);
}
