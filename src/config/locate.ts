import type { Place } from "../diagnostics.js";
import { placeAt } from "../text/source-line.js";

/** Where a nested key stands in a config's text: each key of the path is looked for after the one before. */
export function locateKey(file: string, text: string, path: PropertyKey[]): Place {
  let offset = 0;
  for (const key of path) {
    const name = String(key).replace(/[^\w]/g, "\\$&");
    const found = text.slice(offset).search(new RegExp(`(?<![\\w$])["']?${name}["']?\\s*:`));
    if (found >= 0) offset += found;
  }
  return placeAt(file, text, offset);
}
