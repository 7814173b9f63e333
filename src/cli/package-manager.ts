// Which package manager a project uses, by the files that each leaves in it.
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

export interface PackageManager {
  /** The starts of command lines. */
  install: string;
  add: string;
  run: string;
  exec: string;
  /** Whether it runs `prebuild` before `build`. */
  runsPrebuild: boolean;
}

const NPM = { install: "npm install", add: "npm install", run: "npm run", exec: "npx", runsPrebuild: true };
const PNPM = { install: "pnpm install", add: "pnpm add", run: "pnpm run", exec: "pnpm exec", runsPrebuild: true };
const YARN = { install: "yarn install", add: "yarn add", run: "yarn run", exec: "yarn", runsPrebuild: false };

const BY_FILE: [string, PackageManager][] = [
  ["package-lock.json", NPM],
  ["pnpm-lock.yaml", PNPM],
  [".pnp.cjs", YARN],
  [".yarnrc.yml", YARN],
  // With neither of the two above, it is Yarn 1's.
  ["yarn.lock", { ...YARN, runsPrebuild: true }],
];

export function packageManagerOf(dir: string): PackageManager {
  const found = foldersUp(dir).flatMap((folder) => BY_FILE.filter(([file]) => existsSync(join(folder, file))));
  return found[0]?.[1] ?? NPM;
}

/** Whether code in a folder can import a package. Plug'n'Play has no node_modules, and gives what is declared. */
export function canImport(dir: string, name: string): boolean {
  const folders = foldersUp(dir);
  const root = folders.findIndex((folder) => existsSync(join(folder, ".pnp.cjs")));
  if (root >= 0) return folders.slice(0, root + 1).some((folder) => declares(join(folder, "package.json"), name));
  return nearest(dir, `node_modules/${name}`) !== undefined;
}

function declares(manifest: string, name: string): boolean {
  try {
    const fields = JSON.parse(readFileSync(manifest, "utf8").trim());
    const lists = ["dependencies", "devDependencies", "optionalDependencies", "peerDependencies"];
    return lists.some((list) => fields[list]?.[name] !== undefined);
  } catch {
    return false;
  }
}

export function nearest(dir: string, name: string): string | undefined {
  return foldersUp(dir)
    .map((folder) => join(folder, name))
    .find((path) => existsSync(path));
}

function foldersUp(dir: string): string[] {
  return dir === dirname(dir) ? [dir] : [dir, ...foldersUp(dirname(dir))];
}
