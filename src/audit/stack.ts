// Stack traces as text, which is how test runners and loaders give them once they have applied their source maps.
import { fileURLToPath } from "node:url";

export interface Frame {
  /** The function's name, or "". */
  name: string;
  file: string;
  line: number;
  column: number;
}

const FRAMES = 32;

export function currentStack(): string {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = FRAMES;
  const { stack } = new Error();
  Error.stackTraceLimit = limit;
  return String(stack);
}

/** Those that lie in a file, innermost first. */
export function framesOf(stack: string): Frame[] {
  return stack.split("\n").flatMap((text) => {
    const [, name = "", place, line, column] =
      /^\s*at (?:async )?(?:(.*?) \()?((?:file:\/\/)?\/.*):(\d+):(\d+)\)?$/.exec(text) ?? [];
    if (!place) return [];
    return {
      name,
      file: place.startsWith("file:") ? fileURLToPath(place) : place,
      line: Number(line),
      column: Number(column),
    };
  });
}
