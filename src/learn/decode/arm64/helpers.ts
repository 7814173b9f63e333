// Recognises the pieces of code that compilers call on arm64 without a calling convention, to put them in place of the call.
import { GENERAL_REGISTERS } from "../../code.js";
import { defines, isPage, Lowering } from "../lowering.js";
import { Registers } from "../registers.js";
import { SP } from "./fields.js";

/** The addresses of the instructions that stand for a call. A last one that jumps away becomes a call itself. */
export type Helper = number[];

export interface Instructions {
  wordAt(address: number): number;
  startBefore(address: number): number | undefined;
  lowerPlainly(address: number, out: Lowering): void;
}

const [BTI, RETURN, SAVE_LINK] = [0xd503245f, 0xd65f03c0, 0xf81f0ffe];
const LONGEST_HELPER = 32;

export function helperAt(address: number, instructions: Instructions): Helper | undefined {
  const start = instructions.wordAt(address) === BTI ? address + 4 : address;
  const matches = (...forms: [mask: number, pattern: number][]) =>
    forms.every(([mask, pattern], index) => (instructions.wordAt(start + index * 4) & mask) >>> 0 === pattern);
  // adrp x16; ldrb w16; cbz w16; the atomic, for a processor that has it; ret
  if (matches([0x9f00001f, 0x90000010], [0xffc003ff, 0x39400210], [0xff00001f, 0x34000010], [0, 0], [-1, RETURN])) {
    return [start + 12];
  }
  // lsl x16, x15, 4; mov x17, sp: compiler-rt's stack probe. MSVC's starts with ldr x17, [x18, 16]; subs x16, sp, x15, lsl 4
  if (matches([-1, 0xd37cedf0], [-1, 0x910003f1]) || matches([-1, 0xf9400a51], [-1, 0xeb2f73f0])) return [];
  // MSVC's check of the stack's canary takes it off the stack: adrp x17; ldr x16, [sp, 8]; ...; add sp, sp, 16; ret
  if (
    matches([0x9f00001f, 0x90000011], [-1, 0xf94007f0], [0, 0], [0, 0], [0, 0], [0, 0], [-1, 0x910043ff], [-1, RETURN])
  ) {
    return [start + 24];
  }
  return outlinedAt(address, instructions);
}

/** clang makes a routine of any run of instructions that repeats. A real function that looks so may be put in place too. */
function outlinedAt(start: number, { wordAt, startBefore, lowerPlainly }: Instructions): Helper | undefined {
  const out = new Lowering(new Registers());
  const helper: Helper = [];
  for (let address = start; helper.length < LONGEST_HELPER; address += 4) {
    out.reset(address + 4);
    lowerPlainly(address, out);
    if (out.flow === "return") return helper;
    helper.push(address);
    if (out.flow === "jump" || out.flow === "indirect") {
      const mayStayInside =
        out.flow === "jump"
          ? startBefore(out.target) === startBefore(start)
          : out.taken.length > 0 || out.ops.some(isPage);
      const hasFrame = wordAt(start) !== SAVE_LINK && out.ops.some((op) => op.to === SP && defines(op));
      const needsPlace = out.ops.some(({ to, a, b }) => [to, a, b].some(isOutsideConvention));
      return needsPlace && !mayStayInside && !hasFrame ? helper : undefined;
    }
    if (out.flow !== "next" && !(out.flow === "call" && wordAt(start) === SAVE_LINK)) return undefined;
  }
  return undefined;
}

/** Neither an argument nor one of the two registers that stubs use. */
function isOutsideConvention(register: number): boolean {
  return register >= 8 && register < GENERAL_REGISTERS && register !== 16 && register !== 17;
}
