// Where the members of a struct or union lie. Positions are in bits until the end.
import { alignOf, sizeOf } from "./layout.js";
import type { CField, CType, RecordLayout } from "./model.js";
import type { Target } from "./target.js";
import { resolve } from "./types.js";

export interface Member {
  /** Undefined for an unnamed bit-field, struct or union. */
  name: string | undefined;
  type: CType;
  /** For a bit-field. */
  width?: number;
  /** In bytes, from `aligned` or `_Alignas`. */
  align?: number;
  packed: boolean;
  doc?: string;
}

export interface RecordRules {
  union: boolean;
  /** In bytes, from `#pragma pack`. */
  pack: number | undefined;
  /** In bytes, from an attribute on the record. */
  align: number | undefined;
  /** Bit-fields share storage only with those of the same size, as on Windows. */
  microsoftBitFields: boolean;
}

/** Under MSVC, the alignment that a record demands even of a packed record around it. */
const demandedAlignments = new WeakMap<RecordLayout, number>();

const roundUp = (value: number, multiple: number) => Math.ceil(value / multiple) * multiple;

export function layOut(members: Member[], rules: RecordRules, target: Target): RecordLayout {
  const placer = new Placer(rules, target);
  const fields = members.flatMap((member) => fieldsOf(member, placer.place(member)));
  const align = Math.max(placer.align, rules.align ?? 1);
  const msvc = target.environment === "msvc";
  const size = roundUp(Math.ceil(placer.size / 8), align);
  const layout = { size: size || (msvc ? Math.max(4, rules.align ?? 1) : 0), align, fields };
  if (msvc) demandedAlignments.set(layout, rules.align ? align : placer.demanded);
  return layout;
}

function fieldsOf({ name, type, width, doc }: Member, position: number): CField[] {
  const offset = Math.floor(position / 8);
  if (name !== undefined) {
    const field: CField = { name, type, offset };
    if (width !== undefined) field.bits = { offset: position, width };
    if (doc) field.doc = doc;
    return [field];
  }
  const inner = resolve(type);
  return ((inner.kind === "record" && inner.record.layout?.fields) || []).map((field) => ({
    ...field,
    offset: offset + field.offset,
    ...(field.bits && { bits: { ...field.bits, offset: position + field.bits.offset } }),
  }));
}

function demandedAlignment(type: CType): number {
  if (type.kind === "typedef") return Math.max(type.typedef.align ?? 1, demandedAlignment(type.typedef.type));
  if (type.kind === "array") return demandedAlignment(type.of);
  return (type.kind === "record" && type.record.layout && demandedAlignments.get(type.record.layout)) || 1;
}

class Placer {
  size = 0;
  align = 1;
  demanded = 1;
  /** The storage unit that the last member opened or used, if it was a Microsoft bit-field. */
  private unit: { size: number; next: number } | undefined;
  private readonly rules: RecordRules;
  private readonly target: Target;

  constructor(rules: RecordRules, target: Target) {
    this.rules = rules;
    this.target = target;
  }

  place(member: Member): number {
    if (member.width === undefined) {
      this.unit = undefined;
      return this.append(sizeOf(member.type) * 8, this.alignmentOf(member));
    }
    return this.rules.microsoftBitFields
      ? this.placeMicrosoftBits(member, member.width)
      : this.placeBits(member, member.width);
  }

  private get end(): number {
    return this.rules.union ? 0 : this.size;
  }

  private append(bits: number, align: number): number {
    this.align = Math.max(this.align, align);
    return this.occupy(roundUp(this.end, align * 8), bits);
  }

  private occupy(position: number, bits: number): number {
    this.size = Math.max(this.size, position + bits);
    return position;
  }

  private alignmentOf({ type, align = 1, packed, width }: Member): number {
    const pack = this.rules.pack ?? Infinity;
    if (this.target.environment !== "msvc") return Math.min(Math.max(packed ? 1 : alignOf(type), align), pack);
    const demanded = Math.max(align, demandedAlignment(type));
    if (width === undefined) this.demanded = Math.max(this.demanded, demanded);
    return Math.max(packed ? 1 : Math.min(alignOf(resolve(type)), pack > 8 ? Infinity : pack), demanded);
  }

  private placeBits(member: Member, width: number): number {
    const { type, align, name } = member;
    const { pack } = this.rules;
    const natural = alignOf(type);
    // Only the ARM procedure call standard lets a bit-field with no name align the record.
    const alignsRecord = name !== undefined || (this.target.arch === "arm64" && this.target.os === "linux");
    if (width === 0) {
      const boundary = Math.max(natural, align ?? 1);
      if (alignsRecord) this.align = Math.max(this.align, boundary);
      return this.occupy(roundUp(this.end, boundary * 8), 0);
    }
    const position =
      this.target.os === "darwin" ? this.clangBitPosition(member, width) : this.gccBitPosition(member, width);
    if (alignsRecord) this.align = Math.max(this.align, this.alignmentOf(pack ? { ...member, packed: false } : member));
    return this.occupy(position, width);
  }

  private gccBitPosition({ type, align, packed }: Member, width: number): number {
    const { pack } = this.rules;
    const position = align ? roundUp(this.end, Math.min(align, pack ?? align) * 8) : this.end;
    const boundary = alignOf(type) * 8;
    const straddles = (position % boundary) + width > sizeOf(type) * 8;
    return straddles && !packed && !pack ? roundUp(position, boundary) : position;
  }

  /** Unlike gcc, clang looks for a straddle before it heeds `aligned`, and ignores one above `#pragma pack`. */
  private clangBitPosition({ type, align, packed }: Member, width: number): number {
    const { pack } = this.rules;
    const boundary = Math.max(packed ? 1 : alignOf(type) * 8, (align ?? 0) * 8);
    if (!pack && (this.end % boundary) + width > sizeOf(type) * 8) return roundUp(this.end, boundary);
    return align && align <= (pack ?? align) ? roundUp(this.end, align * 8) : this.end;
  }

  private placeMicrosoftBits(member: Member, width: number): number {
    const size = sizeOf(member.type) * 8;
    const { unit } = this;
    const msvc = this.target.environment === "msvc";
    if (width === 0) {
      this.unit = undefined;
      if (!unit) return this.end;
      if (this.rules.union) return msvc ? this.occupy(0, size) : 0;
      if (!msvc) this.align = Math.max(this.align, this.alignmentOf({ ...member, packed: false }));
      return this.append(0, this.alignmentOf(member));
    }
    const { union, pack = Infinity } = this.rules;
    const continues = !union && unit?.size === size;
    if (!msvc && !member.packed) this.align = Math.max(this.align, this.alignmentOf(member));
    if (continues && unit.next + width <= this.size) {
      unit.next += width;
      return unit.next - width;
    }
    // gcc starts the next unit of a run right behind the last, even if that was packed.
    const align = continues && !msvc ? Math.min(member.align ?? 1, pack) : this.alignmentOf(member);
    if (msvc && !union) this.align = Math.max(this.align, align);
    const position = this.occupy(roundUp(this.end, align * 8), union && !msvc ? width : size);
    this.unit = { size, next: position + width };
    return position;
  }
}
