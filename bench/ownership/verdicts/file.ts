// A library's verdicts as text: one sorted line for each function, type and enum.

/** By a parameter's index, `result`, `fails` and so on. An empty text is the same as none. */
export type Aspects = Record<string, string>;
/** By a function's C name, or `type NAME`, `enum NAME` and the like. */
export type Verdicts = Map<string, Aspects>;

export interface VerdictFile {
  /** The digest of the headers that the verdicts are about. */
  headers: string;
  verdicts: Verdicts;
}

export interface Change {
  subject: string;
  before: Aspects | undefined;
  after: Aspects | undefined;
  /** The aspects that differ. */
  aspects: string[];
}

const FIRST_LINE = "# headers ";
const SEPARATOR = " | ";

export function formatVerdicts({ headers, verdicts }: VerdictFile): string {
  const lines = [...verdicts].map(([subject, { as, ...rest }]) => {
    const aspects = [["as", as], ...Object.entries(rest)].filter(([, text]) => text);
    return [subject, ...aspects.map(([aspect, text]) => `${aspect}: ${text}`)].join(SEPARATOR);
  });
  return `${[FIRST_LINE + headers, ...lines.sort()].join("\n")}\n`;
}

export function parseVerdicts(text: string): VerdictFile {
  const [first = "", ...lines] = text.trimEnd().split(/\r?\n/);
  const verdicts: Verdicts = new Map();
  for (const line of lines) {
    const [subject = "", ...parts] = line.split(SEPARATOR);
    const aspects = parts.map((part) => [part.slice(0, part.indexOf(": ")), part.slice(part.indexOf(": ") + 2)]);
    verdicts.set(subject, Object.fromEntries(aspects));
  }
  return { headers: first.slice(FIRST_LINE.length), verdicts };
}

export function changesBetween(old: Verdicts, current: Verdicts): Change[] {
  return [...new Set([...old.keys(), ...current.keys()])].sort().flatMap((subject) => {
    const [before, after] = [old.get(subject), current.get(subject)];
    const aspects = Object.keys({ ...before, ...after }).filter(
      (key) => (before?.[key] || "") !== (after?.[key] || ""),
    );
    return aspects.length > 0 || !before || !after ? [{ subject, before, after, aspects }] : [];
  });
}

export function formatAspect({ subject, before, after }: Change, aspect: string): string {
  return `${subject} ${aspect}\n  - ${before?.[aspect] || "(none)"}\n  + ${after?.[aspect] || "(none)"}`;
}

export function formatChange(change: Change): string {
  if (!change.before || !change.after) return `${change.subject} is ${change.after ? "new" : "gone"}`;
  return change.aspects.map((aspect) => formatAspect(change, aspect)).join("\n");
}
