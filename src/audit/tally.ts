// Puts the notes of all threads together, by folder, function and slot.
import {
  type AssumedFunction,
  type AssumedSlot,
  type Assumptions,
  assumedFunction,
} from "../emit/assumptions/model.js";
import type { At } from "../facts/known.js";
import type { Fault, Note, Sight } from "./notes.js";

export type FaultNote = Note & { note: "fault" };

export interface SlotTally {
  folder: FolderTally;
  function: string;
  assumed: AssumedFunction;
  at: At;
  slot: AssumedSlot;
  sights: Set<Sight>;
  faults: Map<Fault, FaultNote>;
}

export interface FolderTally {
  path: string;
  assumes: Assumptions;
  called: Set<string>;
  /** The other folders that the code which ran may be a copy of. */
  rivals: Set<string>;
  /** By the function's name and the slot, with a space between them. */
  slots: Map<string, SlotTally>;
}

export interface Tally {
  folders: FolderTally[];
  unwatched: string[];
}

export function tally(threads: Note[][]): Tally {
  const folders = new Map<string, FolderTally>();
  const unwatched = new Set<string>();
  for (const notes of threads) {
    const standing = new Map<string, [SlotTally, FaultNote]>();
    for (const note of notes) {
      if (note.note === "unwatched") unwatched.add(note.reason);
      else if (note.note === "folder") {
        const { folder, path, assumes } = note;
        if (!folders.has(folder))
          folders.set(folder, { path, assumes, called: new Set(), rivals: new Set(), slots: new Map() });
      } else if (note.note === "rivals") {
        for (const path of note.paths) folders.get(note.folder)?.rivals.add(path);
      } else if (note.note === "called") folders.get(note.folder)?.called.add(note.function);
      else {
        const slot = slotOf(folders.get(note.folder), note.function, note.at);
        if (!slot) continue;
        if (note.note === "seen") slot.sights.add(note.sight);
        else if (note.note === "fault")
          standing.set(`${note.folder} ${note.function} ${note.at} ${note.fault}`, [slot, note]);
        else standing.delete(`${note.folder} ${note.function} ${note.at} ${note.fault}`);
      }
    }
    for (const [slot, note] of standing.values()) if (!slot.faults.has(note.fault)) slot.faults.set(note.fault, note);
  }
  return {
    folders: [...folders.values()].sort((a, b) => (a.path < b.path ? -1 : 1)),
    unwatched: [...unwatched].sort(),
  };
}

function slotOf(folder: FolderTally | undefined, name: string, at: At): SlotTally | undefined {
  const line = folder?.assumes.functions[name];
  if (!folder || line === undefined) return undefined;
  const key = `${name} ${at}`;
  if (!folder.slots.has(key)) {
    const assumed = assumedFunction(line);
    const slot = at === "result" ? assumed.result : assumed.params[at];
    if (slot)
      folder.slots.set(key, { folder, function: name, assumed, at, slot, sights: new Set(), faults: new Map() });
  }
  return folder.slots.get(key);
}

/** As the config knows it. */
export function slotName({ params }: AssumedFunction, at: At): string {
  return at === "result" ? at : (params[at]?.name ?? String(at));
}
