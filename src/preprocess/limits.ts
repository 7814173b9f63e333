import { InputError, type Place } from "../diagnostics.js";

const MEGABYTE = 1024 * 1024;

/** Far above real headers, and low enough that a runaway input is refused within seconds and under 1 GB. */
export const LIMITS = {
  fileSize: { most: 32 * MEGABYTE, name: "file size", unit: "bytes" },
  textRead: { most: 128 * MEGABYTE, name: "total header size", unit: "bytes" },
  includeDepth: { most: 200, name: "include depth", unit: "levels" },
  fileLookups: { most: 500_000, name: "file look-ups", unit: "steps" },
  tokens: { most: 4_000_000, name: "header length", unit: "tokens" },
  tokensRead: { most: 20_000_000, name: "reading, with directives and repeats", unit: "tokens" },
  tokenLength: { most: 4 * MEGABYTE, name: "the length of a token or pragma", unit: "bytes" },
  comments: { most: 1_000_000, name: "comments", unit: "comments" },
  lineLength: { most: 1_000_000, name: "directive length", unit: "tokens" },
  expansion: { most: 2_000_000, name: "macro expansion", unit: "tokens" },
  constantExpansion: { most: 200_000, name: "macro expansion in a constant", unit: "tokens" },
  work: { most: 30_000_000, name: "total macro expansion", unit: "tokens" },
  nesting: { most: 256, name: "nesting", unit: "levels" },
  conditionals: { most: 10_000, name: "#if nesting", unit: "levels" },
} as const;

export type Limit = { most: number; name: string; unit: string };

export function describeLimit({ most, name, unit }: Limit): string {
  const amount = unit === "bytes" ? `${most / MEGABYTE} MB` : `${most.toLocaleString("en-US")} ${unit}`;
  return `the limit on ${name} (${amount})`;
}

export class LimitError extends InputError {
  readonly limit: Limit;

  constructor(subject: string, limit: Limit, place: Place | undefined) {
    super({ message: `${subject} passes ${describeLimit(limit)}`, place });
    this.limit = limit;
  }
}
