import { rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { TestProject } from "vitest/node";
import { root } from "../../../scripts/lib/root.mjs";
import { CROSS_PACKAGES, setUpPlatforms } from "../../../scripts/platforms/platforms.mjs";
import { pack, unpack, withHome } from "../../../scripts/platforms/product.mjs";
import { CHOSEN, HAS_ALL } from "./chosen.js";

/** Vitest's global set-up: packs the product, and installs it for each platform. */
export default function setup({ provide }: TestProject): () => void {
  const scratch = process.env.TEST_SCRATCH;
  const tarball = pack(root, scratch);
  const installed = setUpPlatforms(CHOSEN, HAS_ALL ? CROSS_PACKAGES : []).map((platform) =>
    withHome(platform, join(basename(scratch), "home")),
  );
  for (const { home } of installed) unpack(tarball, home, "gen-facade");
  provide("installed", installed);
  return () => {
    for (const { home } of installed) rmSync(dirname(home), { recursive: true, force: true, maxRetries: 5 });
  };
}
