import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** A path inside gen-facade's own package. This file and the bundle's chunks both lie two folders deep. */
export function packagePath(...segments: string[]): string {
  return join(fileURLToPath(new URL("../..", import.meta.url)), ...segments);
}
