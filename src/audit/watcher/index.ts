// The watcher is bundled by itself, and loaded by each binding of an audited process through `templates/audit.ts`.
import { randomUUID } from "node:crypto";
import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { AssumedFunction } from "../../emit/assumptions/model.js";
import { NOTES_FOLDER, type Note, SETUP_FILE, type Setup } from "../notes.js";
import { currentStack, framesOf } from "../stack.js";
import { readEvents } from "./events.js";
import { type Fields, watchFields } from "./fields.js";
import { Folders } from "./folders.js";
import { sweep } from "./leaks.js";
import { Observer } from "./observer.js";
import type { Declarations, NativeFunction, Seam } from "./seam.js";
import { WatchedFunction } from "./site.js";
import { Watch } from "./watch.js";
import { watched } from "./watched.js";

interface Auditor {
  load<T>(open: () => T): T;
  watchFields(storage: Fields): void;
  bind(
    symbol: string,
    address: bigint,
    result: string,
    params: string[],
    variable?: string,
    declarations?: Declarations,
  ): NativeFunction;
}

/** The C library's `free`, another library's releaser, or one that a variable points to. */
const RELEASER: AssumedFunction = { params: [{ takes: "consumed", does: "release" }] };

const runFolder = join(import.meta.dirname, "..");
const notesFile = join(runFolder, NOTES_FOLDER, randomUUID());
let auditor: Auditor | null | undefined;

function write(note: Note): void {
  try {
    appendFileSync(notesFile, `${JSON.stringify(note)}\n`);
  } catch {
    // The process has outlived its audit.
  }
}

/** The bindings of a thread have one auditor, since objects pass between them. */
export function attach(seam: Seam): Auditor | null {
  if (auditor !== undefined) return auditor;
  const observer = Observer.attach(seam);
  if (!observer)
    write({
      note: "unwatched",
      reason: `the observer is not loaded in ${process.argv[1] ?? process.execPath}: something has changed LD_PRELOAD`,
    });
  auditor = observer ? auditorOver(new Watch(observer, write)) : null;
  return auditor;
}

function auditorOver(watch: Watch): Auditor {
  const { observer } = watch;
  const setup = JSON.parse(readFileSync(join(runFolder, SETUP_FILE), "utf8")) as Setup;
  const folders = new Folders(setup, write);
  const bound = new Map<string, WatchedFunction>();
  process.once("exit", () => {
    readEvents(watch);
    sweep(watch);
  });
  return {
    watchFields: (storage) => watchFields(storage, watch),
    load(open) {
      observer.watchLoading(true);
      try {
        return open();
      } finally {
        observer.watchLoading(false);
      }
    },
    bind(symbol, address, result, params, variable, declarations) {
      const frames = framesOf(currentStack()).filter(({ file }) => !file.startsWith(runFolder));
      const folder = variable === undefined ? undefined : folders.find(variable, frames);
      if (variable !== undefined && !folder)
        write({
          note: "unwatched",
          reason: `the generated folder behind ${frames[0]?.file ?? variable} was not found`,
        });
      const known = folder && folders.functionOf(folder, symbol, frames);
      const isBare = variable === undefined || (folder && result === "void" && params.join() === "pointer");
      const [name, assumed] = known ?? [symbol, isBare ? RELEASER : { params: [] }];
      const thunk = observer.thunk(address);
      const key = `${folder?.key} ${name} ${thunk.number}`;
      const fn = bound.get(key) ?? new WatchedFunction(watch, known && folder, name, assumed, thunk.number);
      bound.set(key, fn);
      watch.functionNames.set(thunk.number, assumed.calls ?? name);
      return watched(fn, thunk.address, result, params, declarations);
    },
  };
}
