// The body of a call that asks C for a count, and then has it fill that many items.
import type { CType } from "../../c/model.js";
import type { Call, Gathering, Member, Param } from "../../infer/facade/model.js";
import { block } from "./body.js";
import { bodyOf } from "./call.js";
import type { FacadeFile } from "./file.js";
import { type Part, partsOf, returnTypeOf } from "./signature.js";
import { roleType } from "./types.js";
import { recordOf } from "./values.js";

export function gatheringBody(member: Member, gathers: Gathering, isAsync: boolean, file: FacadeFile): string[] {
  const call: Call = { ...member.call, gathers: undefined };
  const { name, role } = call.params[gathers.items] as Param;
  const type = roleType(role, call.function.type.params[gathers.items]?.type as CType, file);
  const gives = isAsync ? `Promise<${returnTypeOf(call, file)}>` : returnTypeOf(call, file);
  const [result, count] = call.result ? partsOf(call) : [undefined, ...partsOf(call)];
  const fill = (room: string): string => (isAsync ? `(await fill$(${room}))` : `fill$(${room})`);
  const countIn = (value: string): string => (result ? `${value}.${(count as Part).key}` : value);
  const length = countIn(fill(file.use("nullptr")));
  const room =
    role.kind === "structs"
      ? `Array.from({ length: ${length} }, () => ${file.call("holding", role.class.name, `${recordOf(role.class, file)}.alloc()`)})`
      : `new ${(role.kind === "buffer" && role.array) || "Uint8Array"}(${length})`;
  let items = `room$.slice(0, ${countIn("filled$")})`;
  if (gathers.handles) {
    const [parent] = gathers.parents;
    const lender = parent === undefined ? undefined : parent === member.receiver ? "this" : call.params[parent]?.name;
    const item = file.call("borrow", gathers.handles.name, `item$ as ${file.useType("Pointer")}`, lender);
    items = `Array.from(${items}.filter(Boolean), (item$) => ${item})`;
  }
  return [
    `const fill$ = ${isAsync ? "async " : ""}(${name}: ${type}): ${gives} => ${block(bodyOf({ ...member, call }, isAsync, file))};`,
    `const room$ = ${room};`,
    `const filled$ = ${fill("room$")};`,
    `return ${result ? `{ ${result.key}: filled$.${result.key}, ${name}: ${items} }` : items};`,
  ];
}
