// The checks of counts against arrays.
import type { Bound, Call, Param } from "../../../infer/facade/model.js";
import { argumentLabels, stringLiteral } from "../../text.js";
import type { Body } from "../body.js";

export function checkBound({ of, counts, unit, exact }: Bound, { params, function: fn }: Call, body: Body): void {
  const use = (name: string): string => body.file.imports.use("room", name);
  const at = (index: number): Param => params[index] as Param;
  const factors = counts.map(at).map(({ name, role }) => {
    if (role.kind !== "length") return { value: `Number(${name})`, by: name };
    const source = at(role.of[0] as number).name;
    return { value: `Number(${use("roomOf")}(${source}, "${role.unit}"))`, by: `the length of ${source}` };
  });
  const args = [
    argumentLabels(fn.name)(at(of).name),
    at(of).name,
    `"${unit}"`,
    factors.map(({ value }) => value).join(" * "),
    stringLiteral(factors.map(({ by }) => by).join(" times ")),
    ...(exact ? ["true"] : []),
  ];
  body.add(`${use("checkRoom")}(${args.join(", ")});`);
}
