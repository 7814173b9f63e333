import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, sep } from "node:path";

/** A path as a message shows it: from the working directory where it lies below it. */
export function displayPath(path: string): string {
  return isAbsolute(path) && isInside(path, process.cwd()) ? relative(process.cwd(), path) || "." : path;
}

export function isInside(path: string, folder: string): boolean {
  const route = relative(folder, path);
  return route.split(sep)[0] !== ".." && !isAbsolute(route);
}

/** The way from a folder to a path, as an import specifier is written. */
export function relativeSpecifier(folder: string, path: string): string {
  const route = relative(folder, path).split(sep).join("/");
  return route.startsWith("../") ? route : `./${route}`;
}

/** Without symbolic links, as modules see their own path. It need not exist yet. */
export function realPath(path: string): string {
  return existsSync(path) ? realpathSync(path) : join(realPath(dirname(path)), basename(path));
}
