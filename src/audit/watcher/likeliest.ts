// Chooses among the generated folders that a bundle or a compiled copy may have come from.
import { dirname, join, relative, sep } from "node:path";
import type { Setup } from "../notes.js";

/** Those that nothing tells apart, the nearest first. `file` is the copy's module of the run time, or the bundle. */
export function likeliest(paths: string[], file: string, { cwd, out, configured }: Setup): string[] {
  const copy = dirname(dirname(file));
  const scores = [
    (path: string) => Number(path === out),
    // A compiler keeps the ends of paths: dist/generated/x is from generated/x.
    (path: string) => sharedEnd(path, copy),
    (path: string) => Number(configured.includes(path)),
    (path: string) => Number(dirname(path) === join(cwd, "generated")),
  ];
  const best = scores.reduce((left, score) => {
    const most = Math.max(...left.map(score));
    return left.filter((path) => score(path) === most);
  }, paths);
  const distance = (path: string): number =>
    relative(dirname(file), path)
      .split(sep)
      .reduce((sum, part) => sum + (part === ".." ? 4 : 1), 0);
  return best.sort((a, b) => distance(a) - distance(b));
}

function sharedEnd(one: string, other: string): number {
  const parts = other.split(sep).reverse();
  return one
    .split(sep)
    .reverse()
    .findIndex((part, index) => part !== parts[index]);
}
