// test/support/debian-packages.json gives each package a command that succeeds where it is installed, on any system.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./root.mjs";

export const PROBES = JSON.parse(readFileSync(join(root, "test/support/debian-packages.json"), "utf8"));

function succeeds(line) {
  const [command, ...args] = line.split(" ");
  return spawnSync(command, args, { stdio: "ignore" }).status === 0;
}

export function isInstalled(name, probes = PROBES) {
  if (!probes[name]) throw new Error(`add ${name} to test/support/debian-packages.json`);
  return succeeds(probes[name]);
}

export function installLine(names) {
  return `sudo apt-get install ${names.join(" ")}`;
}

/** Installs those that are missing if it may: as root, or where sudo asks no password. Gives those still missing. */
export function installPackages(names, probes = PROBES) {
  const missing = names.filter((name) => !isInstalled(name, probes));
  if (missing.length === 0) return [];
  const isRoot = process.getuid?.() === 0;
  if (!succeeds("apt-get --version") || !(isRoot || succeeds("sudo -n true"))) return missing;
  console.log(`Installing Debian packages: ${missing.join(" ")}`);
  const apt = (...args) => {
    const [command, ...rest] = [...(isRoot ? [] : ["sudo", "-n"]), "env", "DEBIAN_FRONTEND=noninteractive", "apt-get"];
    const options = { stdio: ["ignore", "ignore", "inherit"] };
    return spawnSync(command, [...rest, "-qq", "-o", "DPkg::Lock::Timeout=120", ...args], options).status === 0;
  };
  const install = (...packages) => apt("install", "-y", "--no-install-recommends", "--no-remove", ...packages);
  apt("update");
  // One package that cannot be had should not cost the others.
  if (!install(...missing)) for (const name of missing) install(name);
  return missing.filter((name) => !isInstalled(name, probes));
}
