// Reads x86-64 instructions with iced-x86, which is loaded only when the first one is asked for.
import { createRequire } from "node:module";
import type * as Iced from "iced-x86";
import type { Image } from "../../../binary/image.js";
import { memoize } from "../../../memoize.js";

/** What is the same for every instruction of one encoding. */
export interface Form {
  /** In lower case. */
  mnemonic: string;
  operands: number;
  changesFlags: boolean;
  isVexEncoded: boolean;
}

/** What an instruction does to its operands, and to registers that it does not name. */
export interface Effects {
  reads: boolean[];
  writes: boolean[];
  /** As iced-x86 numbers them. */
  writtenRegisters: number[];
}

const LONGEST_INSTRUCTION = 15;
/** The library keeps a copy of the bytes that it reads, in memory that is never collected, so it gets few at a time. */
const WINDOW = 1024;

let shared: InstructionReader | undefined;

export function instructionReader(): InstructionReader {
  shared ??= new InstructionReader(createRequire(import.meta.url)("iced-x86"));
  return shared;
}

export class InstructionReader {
  /** The last one that was read. */
  readonly instruction: Iced.Instruction;
  readonly memorySize: (size: Iced.MemorySize) => number;
  private readonly iced: typeof Iced;
  private readonly infos: Iced.InstructionInfoFactory;
  private readonly forms: Form[] = [];
  private decoder: Iced.Decoder | undefined;
  private owner = 0;
  private start = 0;
  private end = 0;
  private position = 0;

  constructor(iced: typeof Iced) {
    this.iced = iced;
    this.instruction = new iced.Instruction();
    this.infos = new iced.InstructionInfoFactory();
    this.memorySize = memoize((size: Iced.MemorySize) => iced.MemorySizeExt.size(size));
  }

  /** Gives its length, or 0 where there is none. `owner` tells images apart without keeping one alive. */
  read(image: Image, owner: number, address: number): number {
    if (owner !== this.owner || address < this.start || address >= this.end) {
      const start = image.regionAt(address) === "code" ? address : -1;
      const bytes = image.bytesAt(start).subarray(0, WINDOW + LONGEST_INSTRUCTION);
      if (bytes.length === 0) return 0;
      this.decoder?.free();
      this.decoder = new this.iced.Decoder(64, bytes, this.iced.DecoderOptions.None);
      this.owner = owner;
      this.start = address;
      this.end = address + Math.min(bytes.length, WINDOW);
      this.position = address;
    }
    const decoder = this.decoder as Iced.Decoder;
    if (address !== this.position) decoder.position = address - this.start;
    decoder.decodeOut(this.instruction);
    const { length } = this.instruction;
    this.position = address + length;
    return this.instruction.isInvalid ? 0 : length;
  }

  form(): Form {
    const { instruction, iced } = this;
    const { code } = instruction;
    this.forms[code] ??= {
      mnemonic: (iced.Mnemonic[instruction.mnemonic] as string).toLowerCase(),
      operands: instruction.opCount,
      changesFlags: instruction.rflagsModified !== 0 || /^(sh[lr]|sa[lr]|r[oc][lr])/i.test(iced.Code[code] as string),
      isVexEncoded: instruction.encoding !== iced.EncodingKind.Legacy,
    };
    return this.forms[code];
  }

  /** Slow, so only for instructions that have no lowering of their own. */
  effects(): Effects {
    const { OpAccess } = this.iced;
    const isWrite = (access: number) => access >= OpAccess.Write && access <= OpAccess.ReadCondWrite;
    const isRead = (access: number) =>
      access !== OpAccess.None &&
      access !== OpAccess.NoMemAccess &&
      access !== OpAccess.Write &&
      access !== OpAccess.CondWrite;
    const info = this.infos.info(this.instruction);
    const accesses = Array.from({ length: this.instruction.opCount }, (_, operand) => info.opAccess(operand));
    const used: Iced.UsedRegister[] = info.usedRegisters();
    const writtenRegisters = used.filter(({ access }) => isWrite(access)).map(({ register }) => register);
    for (const each of [info, ...used]) each.free();
    return { reads: accesses.map(isRead), writes: accesses.map(isWrite), writtenRegisters };
  }
}
