// The check of an array against its rows, columns and stride.

import type { Call, Dimensions, Param } from "../../../infer/facade/model.js";
import { argumentLabels, stringLiteral } from "../../text.js";
import type { Body } from "../body.js";
import { factorAt } from "./bounds.js";

export function checkDimensions(dimensions: Dimensions, call: Call, receiver: number | undefined, body: Body): void {
  const { of, counts, times, stride, unit } = dimensions;
  const { name } = call.params[of] as Param;
  const factors = [...counts, ...(stride === undefined ? [] : [stride])].map((at) => factorAt(at, call, body.file));
  const fixed = times ? [String(times)] : [];
  const values = [...factors.map(({ value }) => value), ...fixed];
  const names = factors.length > 0 ? [...factors.map(({ by }) => by), ...fixed] : ["its type"];
  const array = [argumentLabels(call.function.name)(name), of === receiver ? "this" : name];
  const check = (module: string, helper: string, ...args: string[]): void =>
    body.add(`${body.file.imports.use(module, helper)}(${[...array, ...args].join(", ")});`);
  const product = [values.join(" * "), stringLiteral(names.join(" times "))];
  if (unit === "structs") check("several-structs", "checkStructs", ...product);
  else if (stride === undefined) check("room", "checkRoom", `"${unit}"`, ...product);
  else check("room", "checkStride", `"${unit}"`, ...values, stringLiteral(names.join(" and ")));
}
