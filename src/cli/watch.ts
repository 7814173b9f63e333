import { setTimeout as sleep } from "node:timers/promises";
import { isCurrent, type Snapshot, takeSnapshot } from "../build/cache.js";
import type { Flags } from "./flags.js";
import { generateCommand } from "./generate.js";

/** Polling sees what file events miss: an editor's save by rename, a header that appears, a mounted folder. */
const POLL_MS = 150;

/** Generates after every change until the process is stopped. Returns only for a wrong call. */
export async function watchCommand(headers: string[], flags: Flags): Promise<number> {
  let watched: Snapshot | undefined;
  for (;;) {
    const before = takeSnapshot(Object.keys(watched ?? {}));
    const { status, snapshot } = await generateCommand(headers, flags);
    if (status === 2 && !watched) return status;
    // A failed run may have stopped before it reached the file that will mend it.
    watched = status === 0 ? snapshot : { ...before, ...snapshot };
    process.stdout.write("Watching for changes...\n");
    do await sleep(POLL_MS);
    while (isCurrent(watched));
  }
}
