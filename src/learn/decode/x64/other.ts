// Lowers any x86-64 instruction by what it reads and writes: whatever it writes is a number.
import { GENERAL_REGISTERS } from "../../code.js";
import { TEMPORARY, VECTORS } from "../lowering.js";
import type { Effects } from "./instruction.js";
import { cellOf, type Operands, sizeOf } from "./operands.js";

/** Saving the processor's whole state writes more, but never over what a function goes on to read. */
const WIDEST = 64;

const known = new Map<number, Effects>();
const keyOf = (x: Operands) => x.instruction.code * 2 + (x.isMemory(0) ? 1 : 0);

export function lowerOther(x: Operands): void {
  const { out, form } = x;
  const { reads, writes, writtenRegisters } = known.get(keyOf(x)) ?? effectsOf(x);
  for (let operand = 0; operand < form.operands; operand++) {
    if (!x.isMemory(operand)) continue;
    const size = Math.min(x.size(operand), WIDEST);
    for (let offset = 0; offset < size; offset += 8) {
      const part = Math.min(2 ** Math.floor(Math.log2(size - offset)), 8);
      if (reads[operand]) x.load(TEMPORARY, offset, part);
      if (!writes[operand]) continue;
      out.number(TEMPORARY);
      x.store(TEMPORARY, offset, part);
    }
  }
  for (let operand = 0; operand < form.operands; operand++) if (writes[operand]) forget(x, x.register(operand));
  for (const register of writtenRegisters) forget(x, register);
  if (form.changesFlags) out.forgetFlags();
}

function forget({ out }: Operands, register: number): void {
  const cell = cellOf(register);
  if (cell < GENERAL_REGISTERS) out.number(cell);
  else if (cell >= VECTORS) for (let lane = 0; lane < sizeOf(register) / 8; lane++) out.number(cell + lane);
}

/** What is found for one instruction must hold for its whole form, so that no result depends on which came first. */
function effectsOf(x: Operands): Effects {
  const { reads, writes, writtenRegisters } = x.reader.effects();
  const named = writes.flatMap((isWritten, operand) => (isWritten ? cellOf(x.register(operand)) : []));
  const implied = writtenRegisters.filter((register) => !named.includes(cellOf(register)));
  const effects = { reads, writes, writtenRegisters: implied };
  const isPlain = implied.length === 0 && !x.instruction.hasOpMask && !x.areSame(0, 1) && !x.areSame(1, 2);
  if (isPlain) known.set(keyOf(x), effects);
  return effects;
}
