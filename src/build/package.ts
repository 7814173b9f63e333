import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** A path inside gen-facade's own package. This file and the bundle's chunks both lie two folders deep. */
export function packagePath(...segments: string[]): string {
  return join(fileURLToPath(new URL("../..", import.meta.url)), ...segments);
}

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
