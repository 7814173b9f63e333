// An array that C lends is read as a copy, so where it may be written its function has a twin that writes to it.
import { pointee, pointsToConst } from "../../c/types.js";
import { returnedParams } from "./call.js";
import type { Call, Member, Value } from "./model.js";

/** The value as it is written, if the call gives nothing but storage that stays C's. */
function writable(call: Call): { value: Value; at: number | undefined } | undefined {
  const [at, ...others] = returnedParams(call);
  const role = at === undefined ? undefined : call.params[at]?.role;
  const { type } = call.function;
  if (others.length > 0 || (role && call.result) || call.nothing || type.variadic) return undefined;
  const value = role?.kind === "out" ? role.value : call.result;
  const pointer = at === undefined ? type.result : pointee(type.params[at]?.type ?? type.result);
  const isBytes = value?.kind === "string" && value.encoding === "utf8";
  if (!value || (value.kind !== "array" && !isBytes) || !pointer || pointsToConst(pointer)) return undefined;
  if (!value.length || value.release || !call.params.some((each) => each.role.kind === "handle")) return undefined;
  let filledFrom = "values";
  while (call.params.some(({ name }) => name === filledFrom)) filledFrom += "_";
  const array = value.kind === "array" ? value.array : "Uint8Array";
  return { value: { kind: "array", array, length: value.length, nullable: true, filledFrom }, at };
}

export function lendsStorage(call: Call): boolean {
  const slots = [call.ownership.result, ...call.ownership.params.filter((slot) => slot?.out)];
  const isLent = slots.every((slot) => slot?.ownership !== "owned");
  return isLent && writable(call) !== undefined;
}

/** Undefined for a member that has none. */
export function setterTwin({ call, setterName, kind, receiver }: Member): Member | undefined {
  const found = setterName === undefined ? undefined : writable(call);
  if (!found || setterName === undefined) return undefined;
  const { value, at } = found;
  const params = call.params.map((param, index) =>
    index === at && param.role.kind === "out" ? { ...param, role: { ...param.role, value } } : param,
  );
  const result = at === undefined ? value : undefined;
  return { name: setterName, kind, receiver, call: { ...call, params, result, overloads: undefined } };
}
