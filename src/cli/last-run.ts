import { fstatSync, writeSync } from "node:fs";
import { Cache } from "../build/cache.js";

/** What a command line prints when it has nothing to do. */
export interface Transcript {
  stdout: string;
  stderr: string;
}

/** Whether the streams may be terminals is part of the key, as the text is remembered with its colours. */
export function lastRun(args: string[]): Cache<Transcript> {
  const { NO_COLOR, TERM } = process.env;
  const screen = [NO_COLOR, TERM, fstatSync(1).isCharacterDevice(), fstatSync(2).isCharacterDevice()];
  return new Cache(process.cwd(), JSON.stringify([process.cwd(), args]), [process.argv[1], screen]);
}

/** Repeats the last run's words if none of its files has changed. `process.stdout` would take milliseconds to set up. */
export function replayLastRun(args: string[]): boolean {
  const transcript = lastRun(args).read()?.value;
  if (!transcript) return false;
  write(2, transcript.stderr);
  write(1, transcript.stdout);
  return true;
}

function write(descriptor: 1 | 2, text: string): void {
  const bytes = Buffer.from(text);
  let written = 0;
  try {
    while (written < bytes.length) written += writeSync(descriptor, bytes, written);
  } catch (error) {
    const isFull = (error as NodeJS.ErrnoException).code === "EAGAIN";
    if (isFull) (descriptor === 1 ? process.stdout : process.stderr).write(bytes.subarray(written));
  }
}
