// The check of an array against its rows, columns and stride.

import type { Call, Dimensions, Param } from "../../../infer/facade/model.js";
import { argumentLabels, stringLiteral } from "../../text.js";
import type { Body } from "../body.js";

export function checkDimensions(dimensions: Dimensions, call: Call, receiver: number | undefined, body: Body): void {
  const { of, counts, times, stride, unit } = dimensions;
  const { imports } = body.file;
  const at = (index: number): Param => call.params[index] as Param;
  const factors = [...counts, ...(stride === undefined ? [] : [stride])].map(at).map(({ name, role }) => {
    if (role.kind !== "length") return { value: `Number(${name})`, by: name };
    const list = at(role.of[0] as number).name;
    return { value: `Number(${imports.use("room", "roomOf")}(${list}, "elements"))`, by: `the length of ${list}` };
  });
  const fixed = times ? [String(times)] : [];
  const values = [...factors.map(({ value }) => value), ...fixed];
  const names = factors.length > 0 ? [...factors.map(({ by }) => by), ...fixed] : ["its type"];
  const array = [argumentLabels(call.function.name)(at(of).name), of === receiver ? "this" : at(of).name];
  const product = [values.join(" * "), stringLiteral(names.join(" times "))];
  const [check, args] =
    unit === "structs"
      ? [imports.use("several-structs", "checkStructs"), product]
      : stride === undefined
        ? [imports.use("room", "checkRoom"), [`"${unit}"`, ...product]]
        : [imports.use("room", "checkStride"), [`"${unit}"`, ...values, stringLiteral(names.join(" and "))]];
  body.add(`${check}(${[...array, ...args].join(", ")});`);
}
