// Text that comes with a length may hold any bytes, so its function has a twin that does not decode it.
import type { Call, Member, Param, Value } from "./model.js";

function isCountedText(value: Value | undefined): value is Value & { kind: "string" } {
  return value?.kind === "string" && value.encoding === "utf8" && value.length !== undefined;
}

/** To the caller, or to a closure. */
export function givesCountedText({ result, params, counted }: Call): boolean {
  const gives = ({ role }: Param): boolean =>
    role.kind === "callback"
      ? role.params.some(({ value }) => isCountedText(value))
      : role.kind === "out" && role.returned && isCountedText(role.value);
  return counted !== undefined || isCountedText(result) || params.some(gives);
}

function asBytes(value: Value): Value {
  if (!isCountedText(value) || !value.length) return value;
  const { nullable, release, unknown, length } = value;
  return { kind: "array", array: "Uint8Array", length, nullable, release, unknown, mayEndAtNul: true };
}

function withBytes(call: Call): Call {
  const bytesAt = (at: number | "result", value: Value): Value =>
    call.counted?.at === at ? call.counted.value : asBytes(value);
  const params = call.params.map((param, at): Param => {
    const { role } = param;
    if (role.kind === "out") return { ...param, role: { ...role, value: bytesAt(at, role.value) } };
    if (role.kind !== "callback") return param;
    const given = role.params.map(({ name, value }) => ({ name, value: value && asBytes(value) }));
    return { ...param, role: { ...role, params: given } };
  });
  const overloads = call.overloads?.map((each) => ({ ...each, call: withBytes(each.call) }));
  return { ...call, params, overloads, result: call.result && bytesAt("result", call.result) };
}

/** Undefined for a member that has none. */
export function bytesTwin(member: Member): Member | undefined {
  const { call, bytesName, bytesAsyncName, forwardsTo } = member;
  if (bytesName === undefined) return undefined;
  const target = forwardsTo && bytesTwin(forwardsTo.member);
  return {
    ...member,
    name: bytesName,
    asyncName: bytesAsyncName,
    bytesName: undefined,
    setterName: undefined,
    call: withBytes(call),
    forwardsTo: target && { class: forwardsTo.class, member: target },
    isBytesTwin: true,
  };
}
