import { describe, test } from "vitest";
import { installLine, isInstalled } from "../../scripts/lib/debian.mjs";

const known = new Map<string, boolean>();

function missingOf(packages: string[]): string[] {
  for (const name of packages) if (!known.has(name)) known.set(name, isInstalled(name));
  return packages.filter((name) => !known.get(name));
}

/** Where a package is missing the test is left out under a name that says why. In CI it fails instead. */
function declare(packages: string[], name: string, define: () => void): void {
  const missing = missingOf(packages);
  if (missing.length === 0) define();
  else {
    (process.env.CI ? test : test.skip)(`${name} (needs ${missing.join(", ")})`, () => {
      throw new Error(`run: ${installLine(missing)}`);
    });
  }
}

/** `describe` for tests that need Debian packages. Each has a line in debian-packages.json. */
export function describeWith(packages: string[], name: string, body: () => void): void {
  declare(packages, name, () => describe(name, body));
}

export function testWith(packages: string[], name: string, body: () => unknown, timeout?: number): void {
  declare(packages, name, () => test(name, body, timeout));
}
