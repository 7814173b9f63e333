// The facts file as text: JSON with a line for each function, which is the same wherever and in whatever order it was made.

import { findNodeAtLocation, type Node, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import { InputError } from "../diagnostics.js";
import { placeAt } from "../text/source-line.js";
import type { FactEntries } from "./known.js";
import { SEEN_FIELDS } from "./seen.js";
import { FUNCTION_FIELDS, fields, isIndex, isObject, keyed, listOf, type Shape, TEXT } from "./shape.js";
import { arityOf } from "./signature.js";

export const FACTS_VERSION = 1;

export interface FactsFile extends FactEntries {
  /** Undefined while nothing has been learnt, as when the file has only what a run saw. */
  origin: Origin | undefined;
}

/** What `learnt` was learnt from. */
export interface Origin {
  /** As in `linux-x64`. */
  platform: string;
  /** By each library's file name, the hash of its bytes. */
  libraries: Record<string, string>;
  /** The hash of the text that a library was compiled from, which is the same on every platform. */
  sources?: string | undefined;
}

const SLOTS = listOf('parameter indexes and "result", or true', (at, arity) => at === "result" || isIndex(at, arity));
const ACCEPTED: Shape = (value, arity) => (value === true ? undefined : SLOTS(value, arity));

function entries(shapes: Record<string, Shape>): Shape {
  const whole = fields({ signature: TEXT, ...shapes }, "signature");
  const entry: Shape = (value) =>
    whole(value, isObject(value) && typeof value.signature === "string" ? arityOf(value.signature) : 0);
  return keyed(() => entry);
}

const FILE = fields({
  generator: TEXT,
  version: () => undefined,
  learntFrom: fields({ platform: TEXT, libraries: keyed(() => TEXT), sources: TEXT }, "platform", "libraries"),
  functions: entries({ accepted: ACCEPTED, ...FUNCTION_FIELDS }),
  seen: entries(SEEN_FIELDS),
});

/** Keys that lead a line. The others follow in the order of the alphabet. */
const LEADING = ["signature", "accepted", "is", "fate", "result", "platform"];
const MEND = "mend it or restore it; if it is deleted, the next run learns again, and `gen-facade learn` accepts that";

export function factsText({ origin, learnt, seen }: FactsFile): string {
  const section = (all: Map<string, { facts: object }>): string => {
    const lines = [...all.keys()].sort().map((name) => {
      const { facts, ...head } = all.get(name) as { facts: object };
      return `    ${JSON.stringify(name)}: ${canonical({ ...head, ...facts })}`;
    });
    return lines.length > 0 ? `{\n${lines.join(",\n")}\n  }` : "{}";
  };
  const lines = [
    '"generator": "gen-facade"',
    `"version": ${FACTS_VERSION}`,
    ...(origin ? [`"learntFrom": ${canonical(origin)}`] : []),
    `"functions": ${section(learnt)}`,
    ...(seen.size > 0 ? [`"seen": ${section(seen)}`] : []),
  ];
  return `{\n  ${lines.join(",\n  ")}\n}\n`;
}

/** JSON on one line, which is equal for equal values. */
export function canonical(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(canonical).join(", ")}]`;
  if (!isObject(value)) return JSON.stringify(value) ?? "null";
  const keys = Object.keys(value).filter((key) => value[key] !== undefined);
  // Indexes are in their order already.
  if (!/^\d+$/.test(keys[0] ?? "")) keys.sort();
  const ordered = new Set([...LEADING.filter((key) => keys.includes(key)), ...keys]);
  return `{${[...ordered].map((key) => `${JSON.stringify(key)}: ${canonical(value[key])}`).join(", ")}}`;
}

/** `file` names it in errors. */
export function parseFacts(withMark: string, file: string): FactsFile {
  const text = withMark.replace(/^\ufeff/, "");
  const json = parseJson(text, file);
  const refuse = (path: string[], message: string, hint: string): never => {
    const tree = treeOf(text, []);
    const node = tree && findNodeAtLocation(tree, path);
    throw new InputError({ message, hint, place: placeAt(file, text, (node?.parent ?? node)?.offset ?? 0) });
  };
  if (!isObject(json) || json.generator !== "gen-facade" || "files" in json) {
    return refuse([], "this is no facts file, so it is not overwritten", "name another file with --facts");
  }
  if (typeof json.version === "number" && json.version > FACTS_VERSION) {
    const message = "the facts file was written by a later version of gen-facade";
    refuse(["version"], message, "upgrade gen-facade, or use the header alone with --no-facts");
  }
  const misfit =
    json.version === FACTS_VERSION ? FILE(json, 0) : { path: ["version"], problem: `must be ${FACTS_VERSION}` };
  if (misfit) refuse(misfit.path, `the facts file is damaged: ${misfit.path.join(".")} ${misfit.problem}`, MEND);

  const read = <Entry>(section: unknown): Map<string, Entry> => {
    const all = new Map<string, Entry>();
    for (const [name, { signature, accepted, ...facts }] of Object.entries<Record<string, unknown>>(
      (section ?? {}) as never,
    ))
      all.set(name, { signature, accepted, facts } as Entry);
    return all;
  };
  return { origin: json.learntFrom as Origin | undefined, learnt: read(json.functions), seen: read(json.seen) };
}

function parseJson(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const conflict = text.search(/^(<{7}|={7}|>{7})/m);
    if (conflict >= 0) {
      const hint = "keep either side, and run `gen-facade learn`";
      throw new InputError({
        message: "the facts file has a merge conflict",
        hint,
        place: placeAt(file, text, conflict),
      });
    }
    const errors: ParseError[] = [];
    treeOf(text, errors);
    const [first] = errors;
    const cause = first ? printParseErrorCode(first.error).replace(/\B[A-Z]/g, " $&") : "it is no JSON";
    const message = `the facts file is damaged: ${cause.toLowerCase()}`;
    throw new InputError({ message, hint: MEND, place: placeAt(file, text, first?.offset ?? 0) });
  }
}

/** Only for the place of a fault. The parser recurses, so it gives up on what is nested too deeply. */
function treeOf(text: string, errors: ParseError[]): Node | undefined {
  try {
    return parseTree(text, errors, { disallowComments: true });
  } catch {
    return undefined;
  }
}
