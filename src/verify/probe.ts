// A probe is a line of C that leaves its answers, behind a mark, in an object file. So nothing has to be run or linked,
// and the file's format does not matter.
import type { Declaration } from "../c/model.js";

export type Category = "constants" | "types" | "functions" | "globals";

export interface Subject {
  category: Category;
  declaration: Declaration;
  /** Such as `struct point.x`. */
  label: string;
  /** Otherwise every name in its probes means what is declared, even if a macro has that name too. */
  usesMacros?: boolean;
}

export interface Probe {
  subject: Subject;
  source(id: number): string;
  /** How the compiler disagrees, if it does. */
  judge(object: ObjectFile, id: number): string | undefined;
}

/** An integer constant expression, and the value that the model predicts for it. */
export interface Fact {
  expression: string;
  expected: bigint | number;
  /** Words the disagreement. */
  describe(actual: bigint): string;
}

const MARK = "gen-facade?";
const MARK_SIZE = 24;
const markOf = (id: number, answer = "=") => `${MARK}${id}${answer}`;

export class ObjectFile {
  readonly bytes: Buffer;
  private readonly marks = new Map<string, number>();
  private readonly words: Set<string>;

  constructor(bytes: Buffer) {
    const text = bytes.toString("latin1");
    this.bytes = bytes;
    this.words = new Set(text.match(/[\w$]+/g));
    for (const match of text.matchAll(/gen-facade\?\d+[=+-]/g)) this.marks.set(match[0], match.index);
  }

  offsetOf(id: number): number {
    const offset = this.marks.get(markOf(id));
    if (offset === undefined) throw new MissingAnswer();
    return offset;
  }

  number(id: number, index: number): bigint {
    return this.bytes.readBigUInt64LE(this.offsetOf(id) + MARK_SIZE + index * 8);
  }

  /** Which branch of a `choiceProbe` the optimiser kept. */
  choice(id: number): boolean {
    const holds = this.marks.has(markOf(id, "+"));
    if (holds === this.marks.has(markOf(id, "-"))) throw new MissingAnswer();
    return holds;
  }

  /** A string table may hold a name as the tail of another, and Mach-O puts `_` before it. */
  hasSymbol(name: string): boolean {
    return this.words.has(name) || this.words.has(`_${name}`) || this.bytes.includes(`${name}\0`);
  }
}

export class MissingAnswer extends Error {}

export function factProbe(subject: Subject, facts: Fact[]): Probe {
  const values = facts.map(({ expression }) => `(unsigned long long)(${expression})`).join(", ");
  return {
    subject,
    source: (id) =>
      `const struct { char gf_mark[${MARK_SIZE}]; unsigned long long gf_values[${facts.length}]; } gf_${id} = { "${markOf(id)}", { ${values} } };`,
    judge(object, id) {
      const index = facts.findIndex((fact, at) => object.number(id, at) !== BigInt.asUintN(64, BigInt(fact.expected)));
      return facts[index]?.describe(object.number(id, index));
    },
  };
}

/** Has the compiler lay out an object, and hands its bytes to `judge`. */
export function imageProbe(
  subject: Subject,
  { type, initializer }: { type: string; initializer: string },
  judge: (bytes: Buffer) => string | undefined,
): Probe {
  return {
    subject,
    source(id) {
      const members = `char gf_mark[${MARK_SIZE}]; unsigned long long gf_at, gf_size; ${type} gf_value;`;
      const values = `"${markOf(id)}", __builtin_offsetof(struct gf_${id}, gf_value), sizeof(${type}), ${initializer}`;
      return `const struct gf_${id} { ${members} } gf_${id} = { ${values} };`;
    },
    judge(object, id) {
      const start = object.offsetOf(id) + Number(object.number(id, 0));
      return judge(object.bytes.subarray(start, start + Number(object.number(id, 1))));
    },
  };
}

/** For a condition that is no constant expression, but which an optimiser settles. */
export function choiceProbe(subject: Subject, statements: string, condition: string, denial: string): Probe {
  return {
    subject,
    source: (id) =>
      `const char *gf_${id}(void) { ${statements} return ${condition} ? "${markOf(id, "+")}" : "${markOf(id, "-")}"; }`,
    judge: (object, id) => (object.choice(id) ? undefined : denial),
  };
}

export function measure(what: string, expression: string, expected: bigint | number): Fact {
  return { expression, expected, describe: (actual) => differs(what, expected, actual) };
}

export function claim(expression: string, denial: string): Fact {
  return { expression: `!!(${expression})`, expected: 1, describe: () => denial };
}

export function differs(what: string, ours: unknown, theirs: unknown): string {
  return `its ${what} is ${theirs} for the compiler, and ${ours} for gen-facade`;
}
