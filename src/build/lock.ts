import { mkdirSync, readdirSync, renameSync, rmdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const LOCK = ".gen-facade.lock";
/** Writing takes milliseconds. A lock this old was left by a run that died, whatever now has its process id. */
const ABANDONED_MS = 30_000;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
let locksTaken = 0;

/**
 * Runs `work` while no other run writes to `folder`, and holds back signals until it is done.
 * It is given an empty folder on the same file system.
 *
 * The lock is a folder with one entry, named after its holder. Renaming onto it fails unless it is empty,
 * and a dead holder's entry is removed by that name, so two runs cannot both take it over.
 */
export async function withLock<T>(folder: string, work: (scratch: string) => T): Promise<T> {
  const lock = join(folder, LOCK);
  const holder = `${process.pid}-${Math.random().toString(36).slice(2)}-${locksTaken++}`;
  for (;;) {
    const resumeSignals = holdSignals();
    try {
      if (tryLock(lock, holder)) {
        try {
          return work(join(lock, holder));
        } finally {
          release(lock, holder);
        }
      }
    } finally {
      await resumeSignals();
    }
    const others = entriesOf(lock);
    for (const other of others) if (isAbandoned(lock, other)) release(lock, other);
    // Windows renames onto no folder, not even the empty one of a run that died while it released the lock.
    if (others.length === 0) removeIfEmpty(lock);
    await sleep(10);
  }
}

function tryLock(lock: string, holder: string): boolean {
  const claim = `${lock}-${holder}`;
  mkdirSync(join(claim, holder), { recursive: true });
  try {
    renameSync(claim, lock);
    return true;
  } catch (error) {
    rmSync(claim, { recursive: true, force: true });
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOTEMPTY" || code === "EEXIST" || (code === "EPERM" && process.platform === "win32")) return false;
    throw error;
  }
}

function release(lock: string, holder: string): void {
  rmSync(join(lock, holder), { recursive: true, force: true });
  removeIfEmpty(lock);
}

function removeIfEmpty(lock: string): void {
  try {
    rmdirSync(lock);
  } catch {
    // The next run has taken it already.
  }
}

function entriesOf(lock: string): string[] {
  try {
    return readdirSync(lock);
  } catch {
    return [];
  }
}

function isAbandoned(lock: string, holder: string): boolean {
  try {
    process.kill(Number.parseInt(holder, 10), 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EPERM") return true;
  }
  const stats = statSync(join(lock, holder), { throwIfNoEntry: false });
  return stats !== undefined && Date.now() - stats.mtimeMs > ABANDONED_MS;
}

/** A signal that has a listener waits for the event loop. One that only ours hears is raised again afterwards. */
function holdSignals(): () => Promise<void> {
  let received: NodeJS.Signals | undefined;
  const note = (signal: NodeJS.Signals) => {
    if (process.listenerCount(signal) === 1) received = signal;
  };
  for (const signal of SIGNALS) process.on(signal, note);
  return async () => {
    await sleep(0);
    await new Promise(setImmediate);
    for (const signal of SIGNALS) process.off(signal, note);
    if (received) process.kill(process.pid, received);
  };
}
