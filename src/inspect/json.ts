// `inspect --json`. Scripts depend on these fields: add to them, and rename or remove none within a version.
import type { CFunction, CRecord, CType } from "../c/model.js";
import { spellType } from "../c/spell.js";
import { type Abi, abiOf } from "../c/types.js";
import type { Overrides, Ownership } from "../config/options.js";
import type { At, KnownFacts } from "../facts/known.js";
import type { FunctionOwnership, Slot } from "../infer/ownership/model.js";
import { handleName } from "../read/handle-type.js";
import { factEvidence } from "./facts.js";
import { configLine, guessesOf } from "./guesses.js";
import type { Inspected } from "./inspected.js";

export interface Report {
  version: 1;
  functions: FunctionReport[];
  records: RecordReport[];
  classes: ClassReport[];
  skipped: { name: string; reason: string }[];
  guesses: GuessReport[];
}

export interface GuessReport {
  /** The C function, or `type.field`. */
  about: string;
  assumes: string;
  /** For each answer, what to add to the config, as data and as text. */
  settings: { when: string; config: Overrides; line: string }[];
}

export interface FunctionReport {
  name: string;
  symbol: string;
  variadic: boolean;
  /** For a macro, the function that it calls. */
  calls?: string;
  result: SlotReport;
  params: (SlotReport & { name: string | null })[];
  /** The caller-allocated struct that it sets up, and what clears that. */
  initializes?: { param: number; clear: string; evidence: string[] };
}

export interface SlotReport {
  type: string;
  abi: Abi;
  /** An out-parameter: the fields below are about what is written through it. */
  out?: true;
  ownership?: Ownership;
  release?: string;
  nullable?: boolean;
  evidence?: string[];
}

export interface RecordReport {
  name: string;
  size: number;
  align: number;
  fields: ({ name: string; type: string } & ({ offset: number } | { bitOffset: number; bits: number }))[];
}

export interface ClassReport {
  name: string;
  /** The C type. */
  type: string;
  release?: string;
  clear?: string;
  ref?: string;
  evidence: string[];
}

export function inspectJson({ model, bindings, ownership, facade }: Inspected): Report {
  return {
    version: 1,
    functions: bindings.functions.map((fn) => reportFunction(fn, ownership.functions.get(fn), ownership.facts)),
    records: model.records.flatMap(reportRecord),
    classes: facade.classes.map(({ name, type, release }) => {
      const { clear, ref, evidence = [] } = ownership.handles.get(type) ?? {};
      return { name, type: handleName(type), release: release?.name, clear: clear?.name, ref: ref?.name, evidence };
    }),
    skipped: bindings.skipped.map(({ name, reason }) => ({ name, reason })),
    guesses: guessesOf(facade).map(({ about, assumes, settings }) => ({
      about,
      assumes,
      settings: settings.map(({ when, config }) => ({ when, config, line: configLine(config) })),
    })),
  };
}

function reportFunction(fn: CFunction, ownership: FunctionOwnership | undefined, facts: KnownFacts): FunctionReport {
  const withFacts = (at: At, report: SlotReport): SlotReport => {
    const known = facts.isEmpty ? [] : factEvidence(fn, at, facts);
    if (known.length === 0) return report;
    const nullable = report.nullable ?? (at === "result" ? undefined : ownership?.nullable[at]);
    return { ...report, nullable, evidence: [...new Set([...(report.evidence ?? []), ...known])] };
  };
  const initializes = ownership?.initializes;
  return {
    name: fn.name,
    symbol: fn.symbol,
    variadic: fn.type.variadic,
    calls: fn.call?.callee.name,
    result: withFacts("result", reportSlot(fn.type.result, ownership?.result)),
    params: fn.type.params.map(({ name = null, type }, index) => ({
      name,
      ...withFacts(index, reportSlot(type, ownership?.params[index])),
    })),
    initializes: initializes && { ...initializes, clear: initializes.clear.name },
  };
}

function reportSlot(type: CType, slot: Slot | undefined): SlotReport {
  const { out, ownership, release, nullable, evidence } = slot ?? {};
  return {
    type: spellType(type),
    abi: abiOf(type),
    out: out || undefined,
    ownership,
    release: release?.name,
    nullable,
    evidence,
  };
}

/** One with no tag is listed under each of its typedefs. */
function reportRecord({ name, tag, typedefNames, layout }: CRecord): RecordReport[] {
  if (!layout) return [];
  const fields = layout.fields.map(({ name, type, offset, bits }) => ({
    name,
    type: spellType(type),
    ...(bits ? { bitOffset: bits.offset, bits: bits.width } : { offset }),
  }));
  return [...new Set([name, ...(tag ? [] : typedefNames)])].map((each) => ({
    name: each,
    size: layout.size,
    align: layout.align,
    fields,
  }));
}
