// What the watched processes tell the command. Each thread appends lines of JSON to a file of its own as things
// happen, so nothing is lost when a process is killed.

import type { Assumptions } from "../emit/assumptions/model.js";
import type { At } from "../facts/known.js";

/** What a call was seen to do with a slot. */
export type Sight =
  /** A pointer that is not NULL went through it, and with `claimed`, one that the binding was to release. */
  | "given"
  | "claimed"
  // Of what it gives out. The first three are the caller's.
  | "fresh"
  | "detached"
  | "reference"
  | "static"
  | "part"
  /** The binding called its releaser. */
  | "disposed"
  /** Its releaser ended it, and nothing was left behind. */
  | "released"
  // Of an argument.
  | "used"
  | "stored"
  | "referenced"
  | "freed"
  /** A call failed and left it alone, or with `lost`, failed and freed or stored it. */
  | "spared"
  | "lost"
  /** C stayed within it. */
  | "fits";

export type Fault =
  // The binding releases what a call gave out.
  | "static"
  | "argument"
  | "already-freed"
  | "held"
  | "no-reference"
  | "freed-with-parent"
  | "wrong-releaser"
  // It does not.
  | "unreleased"
  | "unreleased-reference"
  | "used-after-free"
  // Objects as arguments.
  | "freed"
  | "taken-over"
  | "still-needed"
  | "not-taken"
  | "given-freed"
  // JavaScript's memory.
  | "kept"
  | "not-replaced"
  | "freed-memory"
  | "overrun";

export interface Detail {
  /** The C function that freed it, or was to. */
  by?: string | undefined;
  /** The parameter that holds it, or that it lies in. */
  holder?: At | "library" | undefined;
  /** For an overrun, the size of the memory and how much was written behind it. */
  size?: number;
  excess?: number;
  /** The memory is the façade's, for a parameter that it hides. */
  isCell?: boolean;
  /** It is the start of a block from `malloc`. */
  isAllocated?: boolean;
}

export type SlotNote =
  | { note: "seen"; sight: Sight }
  /** `stack` is that of the call that the fault is about. */
  | ({ note: "fault"; fault: Fault; stack: string } & Detail)
  /** What happened later has explained it. */
  | { note: "withdrawn"; fault: Fault };

export type Note =
  /** The program may delete a folder, or generate it anew, so `folder` stands for its path and its content. */
  | { note: "folder"; folder: string; path: string; assumes: Assumptions }
  /** A copy was taken to be of this folder, and may as well be of these. */
  | { note: "rivals"; folder: string; paths: string[] }
  | { note: "called"; folder: string; function: string }
  | ({ folder: string; function: string; at: At } & SlotNote)
  /** A binding was used whose folder was not found, or a process could not be watched. */
  | { note: "unwatched"; reason: string };

/** In the folder that the command makes for a run. */
export const SETUP_FILE = "setup.json";
export const NOTES_FOLDER = "notes";

/** Where to look for the folder of a binding that runs from a bundle or a compiled copy. These are real paths. */
export interface Setup {
  cwd: string;
  /** The folder that `--out` names, and those that the config does. */
  out?: string | undefined;
  configured: string[];
}
