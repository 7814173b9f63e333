// Where a value comes from. Origins and atoms are interned, so they are compared by identity.

export type Kind =
  /** An integer. Its atom's offset is its value. */
  | "number"
  /** An integer that was loaded from the offset `index` of some object, so that adding one to it can be seen. */
  | "counter"
  /** What nothing is known to have written. It may be any number, and counts as no pointer. */
  | "unset"
  | "unknown"
  /** What the library's variables lead to. */
  | "held"
  | "argument"
  /** NULL, on a path where the argument `index` was found to be. */
  | "absent"
  /** What `parent` held at the offset `index` when the function started. */
  | "field"
  | "stack"
  /** The image of the module `index`. */
  | "image"
  /** A function. Its atom's offset is its number. */
  | "routine"
  /** What one call gave. The summary says how it was allocated, if it was. */
  | "fresh";

/** In a path, any offset. */
export const ANY = 0x3ffffffe;
/** In a path, any number of further steps. */
export const DEEP = 0x3fffffff;
const LONGEST_PATH = 3;

export class Origin {
  readonly kind: Kind;
  readonly index: number;
  readonly parent: Origin | undefined;
  readonly root: Origin;
  readonly depth: number;
  readonly start: Atom;
  /** At an offset that is not known. */
  readonly within: Atom;
  /** Scratch space of `setOf`. */
  visited = 0;
  members = 0;
  private children: Map<number, Origin> | undefined = undefined;
  private atoms: Map<number, Atom> | undefined = undefined;

  constructor(kind: Kind, index = 0, parent?: Origin) {
    this.kind = kind;
    this.index = index;
    this.parent = parent;
    this.root = parent?.root ?? this;
    this.depth = parent ? parent.depth + 1 : 0;
    this.start = new Atom(this, 0, true, false);
    this.within = new Atom(this, 0, false, false);
  }

  at(offset: number, exact = true, checked = false): Atom {
    // Only the stack and an image hold many objects, and there an inexact offset still tells which is meant.
    const from = exact || this.kind === "stack" || this.kind === "image" ? offset : 0;
    if (from === 0 && !checked) return exact ? this.start : this.within;
    const key = from * 4 + (exact ? 0 : 1) + (checked ? 2 : 0);
    this.atoms ??= new Map();
    let atom = this.atoms.get(key);
    if (!atom) {
      atom = new Atom(this, from, exact, checked);
      this.atoms.set(key, atom);
    }
    return atom;
  }

  /** What it holds at `step`. A long path keeps its first and last steps, so that there are finitely many. */
  field(step: number): Origin {
    if (this.depth === 1 && this.index === DEEP) return this;
    if (step === DEEP) return this.first.child(DEEP);
    if (this.depth >= 2 && step === this.index) return this;
    return this.depth < LONGEST_PATH ? this.child(step) : this.first.child(DEEP).child(step);
  }

  /** The path's first step, or the root if it has none. */
  get first(): Origin {
    return this.depth <= 1 ? this : (this.parent as Origin).first;
  }

  get path(): number[] {
    return this.parent ? [...this.parent.path, this.index] : [];
  }

  private child(step: number): Origin {
    this.children ??= new Map();
    let child = this.children.get(step);
    if (!child) {
      child = new Origin("field", step, this);
      this.children.set(step, child);
    }
    return child;
  }
}

/** An origin plus an offset. */
export class Atom {
  readonly origin: Origin;
  readonly kind: Kind;
  readonly offset: number;
  readonly exact: boolean;
  /** An argument that was found not to be NULL. */
  readonly checked: boolean;
  /** The value that is only this. */
  readonly alone: readonly Atom[] = [this];
  /** Scratch space of `setOf`. */
  visited = 0;

  constructor(origin: Origin, offset: number, exact: boolean, checked: boolean) {
    this.origin = origin;
    this.kind = origin.kind;
    this.offset = offset;
    this.exact = exact;
    this.checked = checked;
  }

  /** As a step of a path. */
  get step(): number {
    return this.exact ? this.offset : ANY;
  }
}

function numbered(kind: Kind): (index: number) => Origin {
  const known = new Map<number, Origin>();
  return (index) => {
    let origin = known.get(index);
    if (!origin) {
      origin = new Origin(kind, index);
      known.set(index, origin);
    }
    return origin;
  };
}

export const NUMBER = new Origin("number");
export const STACK = new Origin("stack");
export const ROUTINE = new Origin("routine");
export const HELD = new Origin("held");
export const UNKNOWN = new Origin("unknown");
export const UNSET = new Origin("unset");
export const argument = numbered("argument");
export const absent = numbered("absent");
export const counter = numbered("counter");
export const fresh = numbered("fresh");
export const imageOrigin = numbered("image");

/** Arguments are numbered by their registers and then their places on the stack. */
export const MOST_ARGUMENTS = 20;
/** The number of the address for a large result, where that has a register of its own. */
export const RESULT_ADDRESS = MOST_ARGUMENTS;

export function isOfArgument({ origin }: Atom): boolean {
  return origin.root.kind === "argument";
}

/** The bit of the argument that it is or is reached from. */
export function argumentBit({ origin }: Atom): number {
  return origin.root.kind === "argument" ? 1 << origin.root.index : 0;
}

export function isNull({ kind, offset, exact }: Atom): boolean {
  return kind === "absent" || (kind === "number" && exact && offset === 0);
}

export function isInteger({ kind }: Atom): boolean {
  return kind === "number" || kind === "counter" || kind === "absent" || kind === "unset";
}
