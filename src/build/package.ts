import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { packagePath } from "../package/path.js";

export interface PackageJson {
  version: string;
  dependencies: Record<string, string>;
}

export function ownPackage(): PackageJson {
  return JSON.parse(readFileSync(packagePath("package.json"), "utf8"));
}

/** Files that differ after an upgrade or a rebuild of gen-facade. */
export function ownFiles(): string[] {
  return [packagePath("package.json"), fileURLToPath(import.meta.url)];
}
