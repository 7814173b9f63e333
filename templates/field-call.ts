// Calls through the function pointers of a struct.
import { type Handle, type HandleClass, isHandle, pointerOf } from "./handle.js";

export function pointerOrRaw<T extends Handle>(value: unknown, type: HandleClass<T>, where: string): unknown {
  return isHandle(value) ? pointerOf(value, type, where) : value;
}

export function callThrough<Result>(
  signature: { at(address: never): unknown },
  address: bigint | null,
  where: string,
  ...args: unknown[]
): Result {
  if (address === null) throw new TypeError(`${where} has no function to call: the field is NULL`);
  return (signature.at(address as never) as (...args: unknown[]) => Result)(...args);
}
