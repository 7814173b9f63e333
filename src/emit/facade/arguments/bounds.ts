// The checks of counts against arrays, and what stands in for an argument that would not do as it is.

import type { CType } from "../../../c/model.js";
import { pointee, pointsToConst } from "../../../c/types.js";
import type { Bound, Call, Param, Role } from "../../../infer/facade/model.js";
import { argumentLabels, member, stringLiteral } from "../../text.js";
import type { Body } from "../body.js";
import type { FacadeFile } from "../file.js";
import { recordOf } from "../values.js";

export function checkBound(bound: Bound, call: Call, receiver: number | undefined, body: Body): void {
  const { of, unit, exact, pads } = bound;
  if (pads) return;
  const { name } = call.params[of] as Param;
  const { value, by } = needed(bound, call, receiver, body);
  const args = [argumentLabels(call.function.name)(name), name, `"${unit}"`, value, stringLiteral(by)];
  body.add(`${body.file.imports.use("room", "checkRoom")}(${[...args, ...(exact ? ["true"] : [])].join(", ")});`);
}

interface Needed {
  value: string;
  by: string;
}

/** The value of a count, which if it is hidden is the length of its array. */
export function factorAt(index: number, { params }: Call, file: FacadeFile): Needed {
  const { name, role } = params[index] as Param;
  if (role.kind !== "length") return { value: `Number(${name})`, by: name };
  const source = (params[role.of[0] as number] as Param).name;
  const value = `Number(${file.imports.use("room", "roomOf")}(${source}, "${role.unit}"))`;
  return { value, by: `the length of ${source}` };
}

function needed(bound: Bound, call: Call, receiver: number | undefined, { file }: Body): Needed {
  const { counts, least, field, scale, stride } = bound;
  const at = (index: number): Param => call.params[index] as Param;
  if (typeof least === "number") return { value: String(least), by: "this function" };
  if (least) {
    const [object] = least.args.map((index) => (index === receiver ? "this" : at(index).name));
    const ask = `Number(${file.ffi(least.function.name)}(${object ? `${object}.pointer as never` : ""}))`;
    return { value: object ? `${object}?.pointer ? ${ask} : 0` : ask, by: least.function.name };
  }
  const factors = counts.map((index) => factorAt(index, call, file));
  const holder = field && at(field.of);
  if (holder?.role.kind === "handle" && field) {
    const object = field.of === receiver ? "this" : holder.name;
    const read = member(`${recordOf(holder.role.class, file)}.at(${object}.pointer as never)`, field.name);
    factors.push({ value: `(${object}?.pointer ? Number(${read}) : 1)`, by: field.name });
  }
  const step = stride === undefined ? undefined : factors[counts.indexOf(stride)]?.value;
  if (scale) factors.push({ value: String(scale), by: String(scale) });
  const product = factors.map(({ value }) => value).join(" * ");
  const value = step ? `${product} - Math.abs(${step}) * ${scale ?? 1} + 1` : product;
  return { value, by: factors.map(({ by }) => by).join(" times ") };
}

function mayBeView(role: Role, type: CType | undefined): boolean {
  if (role.kind === "plain") return pointee(type as CType) !== undefined;
  return role.kind === "buffer" || (role.kind === "string" && role.sized);
}

/** The copy that C gets of an output with no length. */
export function guardedCopy(data: string, index: number, call: Call, body: Body): string {
  const { name: fn, type } = call.function;
  const others = call.params.flatMap((each, at) =>
    at !== index && mayBeView(each.role, type.params[at]?.type) ? each.name : [],
  );
  const args = [body.guarding(), data, stringLiteral(`${fn}: ${type.params[index]?.name ?? index}`), ...others];
  const guard = body.file.imports.use("outputs", call.mayCallBack ? "guardedBesideClosures" : "guardedOutput");
  return `${guard}(${args.join(", ")})`;
}

/** The variable that holds what is passed for a parameter of the caller's. */
export function standIn(index: number, call: Call, isAsync: boolean, body: Body): string {
  const { name, role, measured, handing, needsArrays } = call.params[index] as Param;
  const where = (): string => argumentLabels(call.function.name)(name);
  const use = (helper: string): string => body.file.imports.use("stand-ins", helper);
  if (role.kind === "handle" && role.orView)
    return body.define(`${name}Object`, `${use("objectOrView")}(${body.scope()}.use(${name}), ${role.class.name})`);
  if (role.kind === "buffer" && role.orText)
    return body.define(`${name}Bytes`, `${use("bytesOrText")}(${name}, ${where()})`);
  if (measured && !handing) {
    const fields = measured.map(({ path, pointer, measure, size, mayBeNull, rivals = [] }) => {
      const names = [`[${path.map(stringLiteral).join(", ")}]`, stringLiteral(pointer), stringLiteral(measure)];
      const whenNull = size && needsArrays && !mayBeNull ? [`[${rivals.map(stringLiteral).join(", ")}]`] : [];
      return `[${[...names, ...(size ? [size] : []), ...whenNull].join(", ")}]`;
    });
    const check = body.file.imports.use("checked-data", "checkedData");
    const writer = measured.some(({ isWritten }) => isWritten) ? `, ${body.scope()}` : "";
    return body.define(`${name}Checked`, `${check}(${name}, ${where()}, [${fields.join(", ")}]${writer})`);
  }
  const data = paddedCopy(index, call, body) ?? name;
  if (isAsync || !call.guarded?.includes(index)) return data;
  return body.define(`${name}Guarded`, guardedCopy(data, index, call, body));
}

function paddedCopy(index: number, call: Call, body: Body): string | undefined {
  const bound = call.bounds?.find(({ of, pads }) => pads && of === index);
  if (!bound) return undefined;
  const { name } = call.params[index] as Param;
  const where = argumentLabels(call.function.name)(name);
  const args = [name, `"${bound.unit}"`, needed(bound, call, undefined, body).value, where];
  if (!pointsToConst(call.function.type.params[index]?.type as CType)) args.push(body.guarding());
  return body.define(`${name}Padded`, `${body.file.imports.use("stand-ins", "padded")}(${args.join(", ")})`);
}
