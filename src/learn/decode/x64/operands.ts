// The operands of the x86-64 instruction that was read last, as cells, constants and memory accesses.
import type * as Iced from "iced-x86";
import { THREAD_STORAGE } from "../../../binary/image.js";
import { NONE, type Register } from "../../code.js";
import { type Lowering, TEMPORARY, VECTORS } from "../lowering.js";
import type { Form, InstructionReader } from "./instruction.js";

export const [RAX, RCX, RDX, RSP, RBP, RSI, RDI] = [0, 1, 2, 4, 5, 6, 7];
/** The cells of a vector register. */
export const LANES = 8;

// As iced-x86 numbers registers and kinds of operands.
const [AL, AH, SPL, AX, EAX, RAX_64, EIP, RIP, FS, GS] = [1, 5, 9, 21, 37, 53, 69, 70, 75, 76];
const [XMM0, YMM0, ZMM0, K0] = [77, 109, 141, 173];
const [REGISTER, IMMEDIATE_8, IMMEDIATE_16, IMMEDIATE_32, IMMEDIATE_64] = [0, 6, 8, 9, 10];
const [IMMEDIATE_32_TO_64, MEMORY] = [14, 24];
/** Where the stack's canary lies in a thread's block on Linux. */
const CANARY = 0x28;

const ADDRESS: Register = TEMPORARY + 10;
/** Takes what is written to a register that is not followed, such as a mask or an x87 register. */
const UNTRACKED: Register = TEMPORARY + 9;

export function cellOf(register: number): Register {
  if (register >= XMM0) return register < K0 ? VECTORS + ((register - XMM0) & 31) * LANES : UNTRACKED;
  if (register >= EIP || register < AL) return UNTRACKED;
  return register >= AX ? (register - AX) & 15 : register >= AH ? register - AH : register - AL;
}

export function sizeOf(register: number): number {
  if (register >= XMM0 && register < K0) return register >= ZMM0 ? 64 : register >= YMM0 ? 32 : 16;
  return register >= RAX_64 ? 8 : register >= EAX ? 4 : register >= AX ? 2 : 1;
}

export class Operands {
  readonly instruction: Iced.Instruction;
  readonly reader: InstructionReader;
  out!: Lowering;
  form!: Form;
  private base: Register = NONE;
  private index: Register = NONE;
  private scale = 1;
  private displacement = 0;
  private isLocated = false;

  constructor(reader: InstructionReader) {
    this.reader = reader;
    this.instruction = reader.instruction;
  }

  begin(out: Lowering): void {
    this.out = out;
    this.form = this.reader.form();
    this.isLocated = false;
  }

  kind(operand: number): number {
    const { instruction } = this;
    if (operand < 2) return operand === 0 ? instruction.op0Kind : instruction.op1Kind;
    return operand === 2 ? instruction.op2Kind : operand === 3 ? instruction.op3Kind : instruction.op4Kind;
  }

  /** As iced-x86 numbers it, or 0 for another kind of operand. */
  register(operand: number): number {
    const { instruction } = this;
    if (operand < 2) return operand === 0 ? instruction.op0Register : instruction.op1Register;
    return operand === 2 ? instruction.op2Register : operand === 3 ? instruction.op3Register : instruction.op4Register;
  }

  isMemory(operand: number): boolean {
    return this.kind(operand) === MEMORY;
  }

  isImmediate(operand: number): boolean {
    const kind = this.kind(operand);
    return kind >= IMMEDIATE_8 && kind <= IMMEDIATE_32_TO_64;
  }

  isVector(operand: number): boolean {
    return cellOf(this.register(operand)) >= VECTORS;
  }

  /** Whether both are one register. */
  areSame(first: number, second: number): boolean {
    return this.register(first) !== 0 && this.register(first) === this.register(second);
  }

  size(operand: number): number {
    const register = this.register(operand);
    return register ? sizeOf(register) : this.reader.memorySize(this.instruction.memorySize);
  }

  /** With its sign. */
  immediate(operand: number): number {
    const { instruction } = this;
    const kind = this.kind(operand);
    if (kind === IMMEDIATE_64) return Number(BigInt.asIntN(64, instruction.immediate64));
    if (kind === IMMEDIATE_32 || kind === IMMEDIATE_32_TO_64) return instruction.immediate32 | 0;
    return kind === IMMEDIATE_16 ? (instruction.immediate16 << 16) >> 16 : (instruction.immediate8 << 24) >> 24;
  }

  /** The library's own count of addresses is never set, which saves a BigInt for each instruction. */
  absolute(low32: number): number {
    return this.out.next + ((low32 - this.instruction.nextIP32) | 0);
  }

  /** The cell that holds an integer operand. One that is in no register is put into `spare`. */
  read(operand: number, spare: Register): Register {
    const kind = this.kind(operand);
    if (kind === REGISTER) {
      const register = this.register(operand);
      const cell = cellOf(register);
      if (cell !== UNTRACKED && !isHighByte(register)) return cell;
      this.out.number(spare);
    } else if (kind === MEMORY) this.load(spare, 0, Math.min(this.size(operand), 8));
    else this.out.constant(spare, this.immediate(operand));
    return spare;
  }

  /** Where to compute an operand's new value, before `write`. */
  destination(operand: number, spare: Register): Register {
    const register = this.register(operand);
    return register && !isHighByte(register) ? cellOf(register) : spare;
  }

  /** Completes what `destination` began, or moves any other cell there. */
  write(operand: number, from: Register, size: number): void {
    const register = this.register(operand);
    if (!register) this.store(from, 0, size);
    else if (isHighByte(register)) this.out.mix(cellOf(register), cellOf(register), cellOf(register), 8);
    else if (cellOf(register) !== from) this.out.copy(cellOf(register), from, size);
  }

  load(to: Register, offset: number, size: number): void {
    const { instruction } = this;
    if (!this.isLocated && instruction.segmentPrefix === FS && !instruction.memoryBase && !instruction.memoryIndex) {
      const place = Number(instruction.memoryDisplacement);
      if (place === 0) this.out.address(to, THREAD_STORAGE);
      if (place === CANARY) this.out.number(to);
      if (place === 0 || place === CANARY) return;
    }
    this.locate();
    this.out.emit("load", to, this.base, this.index, this.scale, this.displacement + offset, size);
  }

  store(from: Register, offset: number, size: number): void {
    this.locate();
    this.out.emit("store", from, this.base, this.index, this.scale, this.displacement + offset, size);
  }

  /** As `lea` does. */
  loadAddress(to: Register, size: number): void {
    const { out, instruction } = this;
    if (!instruction.memoryBase) {
      const isProduct = instruction.memoryIndex && instruction.memoryDisplacement === 0n;
      if (isProduct) out.product(to, cellOf(instruction.memoryIndex), instruction.memoryIndexScale);
      else out.number(to);
      return;
    }
    this.locate();
    if (this.base === NONE) out.address(to, this.displacement);
    else if (this.index === NONE) out.offset(to, this.base, this.displacement, size);
    else out.emit("add", to, this.base, this.index, this.scale, this.displacement, size);
  }

  private locate(): void {
    if (this.isLocated) return;
    this.isLocated = true;
    const { instruction, out } = this;
    const { memoryBase, memoryIndex, segmentPrefix } = instruction;
    const displacement = instruction.memoryDisplSize ? Number(BigInt.asIntN(32, instruction.memoryDisplacement)) : 0;
    const isRelative = memoryBase === RIP || memoryBase === EIP;
    this.base = memoryBase && !isRelative ? cellOf(memoryBase) : NONE;
    this.index = memoryIndex ? cellOf(memoryIndex) : NONE;
    this.scale = memoryIndex ? instruction.memoryIndexScale : 1;
    this.displacement = isRelative ? this.absolute(displacement) : displacement;
    if (segmentPrefix === FS || segmentPrefix === GS) {
      out.address(ADDRESS, THREAD_STORAGE);
      if (this.base !== NONE) out.emit("add", ADDRESS, ADDRESS, this.base, 1, 0, 8);
      this.base = ADDRESS;
    } else if (!memoryBase) {
      // A library has nothing at a fixed address: this is what is left of a path through NULL.
      out.constant(ADDRESS, 0);
      this.base = ADDRESS;
    }
  }
}

function isHighByte(register: number): boolean {
  return register >= AH && register < SPL;
}
