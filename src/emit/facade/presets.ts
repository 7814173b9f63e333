import type { FacadeClass } from "../../infer/facade/model.js";
import { is64Bit } from "../raw/shape.js";
import { member } from "../text.js";
import type { FacadeFile } from "./file.js";
import { recordOf } from "./values.js";

/** The statements that give a new struct its version or size. */
export function presetting(owner: FacadeClass, object: string, file: FacadeFile): string[] {
  return (owner.storage?.presets ?? []).map(({ field, value }) => {
    const given = typeof value === "string" ? file.ffi(value) : value;
    const target = member(file.call("fieldsOf", object, recordOf(owner, file)), field.name);
    return `${target} = ${is64Bit(field.type) ? `BigInt(${given})` : given};`;
  });
}
