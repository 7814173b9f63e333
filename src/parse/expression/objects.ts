// Objects at constant addresses, which is how headers spell `offsetof` and the size of a member.
import { widthOf, wrap } from "../../c/arithmetic.js";
import { pointerTo } from "../../c/basic-types.js";
import { decay, type Operand } from "../../c/operand.js";
import { binary } from "../../c/operators.js";
import { Refusal } from "../../c/refusal.js";
import { spellType } from "../../c/spell.js";
import { pointee, resolve } from "../../c/types.js";
import type { Scope } from "../scope.js";

export function addressOf({ type, address, why }: Operand): Operand {
  if (address !== undefined) return { type: pointerTo(type), integer: address };
  return { type: pointerTo(type), why: why && "it is an address that only the linker knows" };
}

export function dereference(pointer: Operand): Operand {
  const { type, integer, string, why } = decay(pointer);
  const target = pointee(type);
  if (!target) throw new Refusal(why ?? `it follows a value of type ${spellType(type)} as a pointer`);
  if (string) return characterOf(pointer, 0n);
  return { type: target, address: integer, why };
}

function characterOf(pointer: Operand, index: bigint | undefined): Operand {
  const { type, string } = decay(pointer);
  const target = pointee(type) ?? type;
  const width = widthOf(target);
  const unit = string && index === BigInt(string.units.length) ? 0 : string?.units[Number(index)];
  if (unit === undefined || !width || width.bits !== 8 * (string?.unitSize ?? 0)) return { type: target };
  return { type: target, integer: wrap(BigInt(unit), width) };
}

export function element(array: Operand, index: Operand, scope: Scope): Operand {
  return array.string ? characterOf(array, index.integer) : dereference(binary("+", array, index, scope.types));
}

export function member({ type, address, why }: Operand, name: string, scope: Scope): Operand {
  const resolved = resolve(type);
  if (resolved.kind === "record") scope.requireComplete(type);
  const field =
    resolved.kind === "record" ? resolved.record.layout?.fields.find((each) => each.name === name) : undefined;
  if (!field) throw new Refusal(`${spellType(type)} has no member ${name}`);
  if (field.bits) throw new Refusal(`it uses the bit-field ${name}`);
  const at = address === undefined ? undefined : BigInt.asUintN(64, address + BigInt(field.offset));
  return { type: field.type, address: at, why, align: "unknown" };
}
