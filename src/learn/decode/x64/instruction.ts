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
const [WINDOW, WINDOWS] = [1024, 1024];

interface Window {
  decoder: Iced.Decoder;
  owner: number;
  start: number;
  end: number;
  /** The address that the decoder reads next. */
  position: number;
}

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
  private readonly forms = new Map<Iced.Code, Form>();
  private readonly windows: (Window | undefined)[] = new Array(WINDOWS).fill(undefined);

  constructor(iced: typeof Iced) {
    this.iced = iced;
    this.instruction = new iced.Instruction();
    this.infos = new iced.InstructionInfoFactory();
    this.memorySize = memoize((size: Iced.MemorySize) => iced.MemorySizeExt.size(size));
  }

  /** Gives its length, or 0 where there is none. `owner` tells images apart without keeping one alive. */
  read(image: Image, owner: number, address: number): number {
    const slot = (Math.floor(address / WINDOW) + owner * 97) & (WINDOWS - 1);
    let window = this.windows[slot];
    if (window?.owner !== owner || !(address >= window.start && address < window.end)) {
      if (image.regionAt(address) !== "code" || image.bytesAt(address).length === 0) return 0;
      window?.decoder.free();
      window = this.windowAt(image, owner, address);
      this.windows[slot] = window;
    }
    if (address !== window.position) window.decoder.position = address - window.start;
    window.decoder.decodeOut(this.instruction);
    const { length } = this.instruction;
    window.position = address + length;
    return this.instruction.isInvalid ? 0 : length;
  }

  form(): Form {
    const { instruction, iced } = this;
    const { code } = instruction;
    const known = this.forms.get(code);
    if (known) return known;
    const form = {
      mnemonic: (iced.Mnemonic[instruction.mnemonic] as string).toLowerCase(),
      operands: instruction.opCount,
      changesFlags: instruction.rflagsModified !== 0 || /^(sh[lr]|sa[lr]|r[oc][lr])/i.test(iced.Code[code] as string),
      isVexEncoded: instruction.encoding !== iced.EncodingKind.Legacy,
    };
    this.forms.set(code, form);
    return form;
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

  /** All of it is code, so that what is read at an address does not depend on what was read before. */
  private windowAt(image: Image, owner: number, address: number): Window {
    const page = address - (address % WINDOW);
    const isWhole =
      [page, page + WINDOW - 1].every((edge) => image.regionAt(edge) === "code") &&
      image.bytesAt(page).length >= WINDOW;
    const [start, end] = isWhole ? [page, page + WINDOW] : [address, address + 1];
    const bytes = image.bytesAt(start).subarray(0, end - start + LONGEST_INSTRUCTION);
    const decoder = new this.iced.Decoder(64, bytes, this.iced.DecoderOptions.None);
    return { decoder, owner, start, end, position: start };
  }
}
