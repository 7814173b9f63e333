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

export function isSamePath(a: string, b: string): boolean {
  return a === b || (process.platform === "win32" && relative(a, b) === "");
}

/** A path as every system reads it. */
export function withSlashes(path: string): string {
  return path.replaceAll(sep, "/");
}

/** The way from a folder to a path, as an import specifier is written. To another drive there is only the whole path. */
export function relativeSpecifier(folder: string, path: string): string {
  const route = withSlashes(relative(folder, path));
  return route.startsWith("../") || isAbsolute(route) ? route : `./${route}`;
}

/** Without symbolic links, as modules see their own path. It need not exist yet. */
export function realPath(path: string): string {
  if (existsSync(path)) return realpathSync(path);
  return path === dirname(path) ? path : join(realPath(dirname(path)), basename(path));
}
