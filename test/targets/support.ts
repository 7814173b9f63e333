import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { output, temporaryFolder } from "../support/index.js";

/** The environment of a machine that has these programs and no others. */
export function withPrograms(...names: string[]) {
  const PATH = temporaryFolder();
  for (const name of names) symlinkSync(output("which", [name]).trim(), join(PATH, name));
  return { PATH, CC: undefined };
}

export const withHostCompilerOnly = () => withPrograms("cc", "as", "ld");
