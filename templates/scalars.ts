// Numbers in memory. Each type has a call of its own, which the engine turns into one instruction.
import type { Scalar } from "./native.js";

const SCALAR_SIZES = { i8: 1, u8: 1, i16: 2, u16: 2, i32: 4, u32: 4, i64: 8, u64: 8, f32: 4, f64: 8 } as const;

export function scalarSize(type: Scalar): number {
  return SCALAR_SIZES[type];
}

export function readScalar(data: DataView, type: Scalar, offset: number): number | bigint {
  switch (type) {
    case "i32":
      return data.getInt32(offset, true);
    case "f64":
      return data.getFloat64(offset, true);
    case "f32":
      return data.getFloat32(offset, true);
    case "u32":
      return data.getUint32(offset, true);
    case "u8":
      return data.getUint8(offset);
    case "u64":
      return data.getBigUint64(offset, true);
    case "i64":
      return data.getBigInt64(offset, true);
    case "u16":
      return data.getUint16(offset, true);
    case "i16":
      return data.getInt16(offset, true);
    case "i8":
      return data.getInt8(offset);
  }
}

/** The bytes of a signed integer are those of the unsigned one that it wraps to. */
export function writeScalar(data: DataView, type: Scalar, offset: number, value: number | bigint): void {
  if (type === "f64") data.setFloat64(offset, value as number, true);
  else if (type === "f32") data.setFloat32(offset, value as number, true);
  else if (type === "i32" || type === "u32") data.setUint32(offset, value as number, true);
  else if (type === "u8" || type === "i8") data.setUint8(offset, value as number);
  else if (type === "u16" || type === "i16") data.setUint16(offset, value as number, true);
  else if (typeof value === "bigint") data.setBigUint64(offset, value, true);
  else {
    data.setUint32(offset, value, true);
    data.setUint32(offset + 4, Math.floor(value / 2 ** 32), true);
  }
}
