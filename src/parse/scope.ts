import { BasicTypes } from "../c/basic-types.js";
import type { CEnum, CFunction, CRecord, CType, CTypedef, Skipped } from "../c/model.js";
import type { Operand } from "../c/operand.js";
import { Refusal } from "../c/refusal.js";
import type { Target } from "../c/target.js";
import { resolve } from "../c/types.js";
import type { Place, Warn } from "../diagnostics.js";
import { describeLimit, LIMITS } from "../preprocess/limits.js";
import { placeOf, type SourceFile, type Token } from "../preprocess/model.js";
import type { TokenStream } from "./token-stream.js";

const BUILT_IN: Place = { file: "<built-in>", line: 1, column: 1 };

export const tooDeep = () => new Refusal(`it passes ${describeLimit(LIMITS.nesting)}`);

/** What has been declared so far. */
export class Scope {
  readonly types: BasicTypes;
  readonly stream: TokenStream;
  readonly ownFiles: ReadonlySet<SourceFile>;
  readonly warn: Warn;
  readonly typedefs = new Map<string, CTypedef>();
  readonly tags = new Map<string, CRecord | CEnum>();
  /** Every record and enum, in order of first mention. */
  readonly tagged: (CRecord | CEnum)[] = [];
  /** Records and enums, in the order in which their definitions end. */
  readonly definitions: (CRecord | CEnum)[] = [];
  /** Why a record has no layout or an enum no size, once its definition has been refused. */
  readonly faults = new Map<CRecord | CEnum, Refusal>();
  /** Enums that have been named but not, or not successfully, defined. */
  readonly incompleteEnums = new Set<CEnum>();
  /** Enumerators, functions and objects, as an expression sees them. */
  readonly values = new Map<string, Operand>();
  /** Inline functions that give their one pointer parameter back. */
  readonly identities = new Set<CFunction>();
  readonly refused: Skipped[] = [];
  /** Reads the declarations of a name that were put off because they are another library's. */
  readDeferred: (name: string) => void = () => {};
  private readonly standIns = new Map<string, CType>();
  private readonly refusedTypes = new Map<string, CType>();
  private readonly kinds = new Map<string, string>();
  private depth = 0;

  constructor(stream: TokenStream, target: Target, ownFiles: ReadonlySet<SourceFile>, warn: Warn) {
    this.stream = stream;
    this.types = new BasicTypes(target);
    this.ownFiles = ownFiles;
    this.warn = warn;
  }

  isOwn(token: Token): boolean {
    return this.ownFiles.has(token.file);
  }

  refuse(name: string, { reason }: Refusal, token: Token): void {
    if (this.isOwn(token)) this.refused.push({ name, reason, place: placeOf(token) });
  }

  value(name: string): Operand | undefined {
    this.readDeferred(name);
    return this.values.get(name);
  }

  /** Refuses a name that is already something else. */
  claim(name: string, kind: "a function" | "an object" | "a type" | "an enumerator"): void {
    const known = this.kinds.get(name);
    if (known && (known !== kind || kind === "an enumerator")) throw new Refusal(`it is already declared as ${known}`);
    this.kinds.set(name, kind);
  }

  isValue(name: string): boolean {
    const operand = this.values.get(name);
    return operand !== undefined && operand.fault === undefined;
  }

  /** The type that an identifier names, if it names one. */
  typeNamed(name: string): CType | undefined {
    const typedef = this.typedefs.get(name);
    if (typedef) return { kind: "typedef", typedef };
    if (this.isValue(name)) return undefined;
    if (this.refusedTypes.has(name)) return this.refusedTypes.get(name);
    const standard = this.types.standard(name);
    if (!standard) return this.types.builtIn(name);
    return this.standIn(name, () => ({
      kind: "typedef",
      typedef: { name, place: BUILT_IN, own: false, type: standard },
    }));
  }

  /** The type for a name that stands where a type must, though nothing declares it. */
  undeclaredType(token: Token, name = token.text): CType {
    // C++ needs no `struct` before a tag.
    const tagged = this.tags.get(name);
    if (tagged) return "keyword" in tagged ? { kind: "record", record: tagged } : { kind: "enum", enum: tagged };
    return this.standIn(name, () => ({ kind: "record", record: undeclaredRecord(name, placeOf(token)) }));
  }

  /** A typedef that cannot be read leaves a type that can only be pointed to. */
  refuseType(token: Token, refusal: Refusal): void {
    const record = undeclaredRecord(token.text, placeOf(token));
    this.faults.set(record, refusal);
    this.refusedTypes.set(token.text, { kind: "record", record });
  }

  /** Takes back the size of a record or enum. */
  withdraw(tagged: CRecord | CEnum, refusal: Refusal): void {
    if ("keyword" in tagged) tagged.layout = undefined;
    else this.incompleteEnums.add(tagged);
    if (!this.faults.has(tagged)) this.faults.set(tagged, refusal);
  }

  private standIn(name: string, make: () => CType): CType {
    const type = this.standIns.get(name) ?? make();
    this.standIns.set(name, type);
    return type;
  }

  /** Refuses a type whose size is not known. */
  requireComplete(type: CType): void {
    const resolved = resolve(type);
    switch (resolved.kind) {
      case "void":
      case "function":
        throw new Refusal(`it needs the size of ${resolved.kind === "void" ? "void" : "a function"}`);
      case "array":
        if (resolved.length === undefined) throw new Refusal("it needs the size of an array of unknown length");
        this.requireComplete(resolved.of);
        break;
      case "record":
        if (!resolved.record.layout) throw this.incomplete(resolved.record);
        break;
      case "enum":
        if (this.incompleteEnums.has(resolved.enum)) throw this.incomplete(resolved.enum);
    }
  }

  private incomplete(tagged: CRecord | CEnum): Refusal {
    const name = tagged.name || "an unnamed type";
    const cause = this.faults.get(tagged)?.cause;
    if (cause) return new Refusal(`it needs the size of ${name}, which was skipped: ${cause}`, cause);
    const missing = "undeclared" in tagged ? "is not declared (is an #include missing?)" : "is not defined";
    return new Refusal(`it needs the size of ${name}, which ${missing}`);
  }

  /** Runs one level of a recursive rule, within the limit on nesting. */
  nested<T>(work: () => T): T {
    if (this.depth >= LIMITS.nesting.most) throw tooDeep();
    this.depth++;
    try {
      return work();
    } finally {
      this.depth--;
    }
  }
}

export function undeclaredRecord(name: string, place: Place): CRecord {
  return {
    name,
    place,
    own: false,
    keyword: "struct",
    tag: undefined,
    typedefNames: [],
    layout: undefined,
    undeclared: true,
  };
}
