import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";

/** For a header that was not found: a folder near the include path in which it lies, to suggest for `-I`. */
export function nearbyFolder(name: string, searched: string[], includer: string | undefined): string | undefined {
  const above: string[] = [];
  for (let dir = includer; dir !== undefined && dir !== dirname(dir); dir = dirname(dir)) above.push(dirname(dir));
  const own = above
    .flatMap((dir) => [dir, join(dir, "include")])
    .filter((dir) => !searched.some((known) => known.startsWith(dir)));
  const below = searched.flatMap(entriesOf).filter((dir) => !SYSTEM_FOLDER.test(dir));
  return [...own, ...below].find((dir) => existsSync(join(dir, name)));
}

/** These hold headers with common names, such as `types.h`, and are never meant to be on the path. */
const SYSTEM_FOLDER = /[\\/](?:asm[^\\/]*|bits|c\+\+|gnu|linux|net[^\\/]*|sys|node|[^\\/]*-linux-[^\\/]*)$/;

function entriesOf(dir: string): string[] {
  try {
    return readdirSync(dir, { withFileTypes: true }).flatMap((entry) =>
      entry.isFile() ? [] : [join(dir, entry.name)],
    );
  } catch {
    return [];
  }
}
