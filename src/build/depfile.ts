import { existsSync, mkdirSync, readFileSync, renameSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { InputError } from "../diagnostics.js";
import { displayPath, withSlashes } from "../paths.js";
import { notOurs } from "./output.js";

/**
 * As `gcc -MD -MP` writes it: the empty rules let Make go on after a header is deleted.
 * Ninja allows no comment, so a depfile has no marker and is known by its shape.
 */
function depfileText(target: string, inputs: string[]): string {
  const names = inputs.map(escapePath);
  return `${[`${escapePath(target)}:`, ...names].join(" \\\n  ")}\n${names.map((name) => `${name}:\n`).join("")}`;
}

/** Throws if `path` holds anything but a depfile of ours. */
export function checkDepfile(path: string): void {
  if (!existsSync(path)) return;
  if (!statSync(path).isFile()) throw new InputError(notOurs(path));
  const [first, ...rest] = readFileSync(path, "utf8").split(/\r?\n/);
  const isOurs = /(^|[\\/])index\.[jt]s: \\$/.test(first ?? "") && rest.every((line) => /^$|^ {2}\S|:$/.test(line));
  if (!isOurs && (first !== "" || rest.length > 0)) throw new InputError(notOurs(path));
}

export function writeDepfile(path: string, target: string, inputs: string[]): void {
  // A target left older than its inputs, because their change did not reach it, would be stale to Make for ever.
  const [written, now] = [statSync(target).mtimeMs, Date.now() / 1000];
  if (inputs.some((input) => statSync(input).mtimeMs > written)) utimesSync(target, now, now);
  const text = depfileText(target, inputs);
  if (existsSync(path) && readFileSync(path, "utf8") === text) return;
  const temporary = `${path}.${process.pid}`;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(temporary, text, { flag: "wx" });
  renameSync(temporary, path);
}

/** The prerequisites in a depfile that a compiler wrote. */
export function parseDepfile(text: string): string[] {
  const words = text.replace(/\\\r?\n/g, " ").match(/(?:\\[ #]|\S)+/g) ?? [];
  const start = words.findIndex((word) => word.endsWith(":")) + 1;
  return words.slice(start).map((word) => word.replace(/\\([ #:])/g, "$1").replaceAll("$$", "$"));
}

function escapePath(path: string): string {
  return withSlashes(displayPath(path))
    .replace(/[ #]|:(?![\\/])/g, "\\$&")
    .replaceAll("$", "$$$$");
}
