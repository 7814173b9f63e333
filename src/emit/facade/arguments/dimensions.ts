// The check of an array against its rows, columns and stride.

import type { Call, Dimensions, Param } from "../../../infer/facade/model.js";
import { argumentLabels, stringLiteral } from "../../text.js";
import type { Body } from "../body.js";

export function checkDimensions({ of, counts, times, stride, unit }: Dimensions, call: Call, body: Body): void {
  const nameAt = (index: number): string => (call.params[index] as Param).name;
  const array = [argumentLabels(call.function.name)(nameAt(of)), nameAt(of), `"${unit}"`];
  const names = [...counts, ...(stride === undefined ? [] : [stride])].map(nameAt);
  const values = names.map((name) => `Number(${name})`);
  const { imports } = body.file;
  if (stride !== undefined) {
    const by = stringLiteral(names.join(" and "));
    body.add(`${imports.use("room", "checkStride")}(${[...array, ...values, by].join(", ")});`);
    return;
  }
  const fixed = times ? [String(times)] : [];
  const by = stringLiteral(names.length > 0 ? [...names, ...fixed].join(" times ") : "its type");
  body.add(`${imports.use("room", "checkRoom")}(${[...array, [...values, ...fixed].join(" * "), by].join(", ")});`);
}
