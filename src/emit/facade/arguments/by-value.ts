// A struct that has a class, as an argument that C takes by value.
import type { CType } from "../../../c/model.js";
import { resolve } from "../../../c/types.js";
import type { FacadeClass, Role } from "../../../infer/facade/model.js";
import { objectKey, stringLiteral } from "../../text.js";
import { takesFields } from "../types.js";
import { recordOf } from "../values.js";
import { objectOf } from "./objects.js";
import { readied } from "./readied.js";
import { heldIfAsync, type Site } from "./site.js";

export function passedByValue({ class: owner, kept }: Role & { kind: "struct" }, site: Site): string {
  const { body, name, type, where, isAsync } = site;
  const { file } = body;
  const record = recordOf(owner, file);
  if (isAsync || kept || !takesFields(owner, type) || !isJustNumbers(owner)) {
    const object = heldIfAsync(readied(objectOf(owner, type, name, where, body), site), site);
    const lasting = kept && `${file.imports.use("kept-contents", "keptObject")}(${body.scope()}, ${object})`;
    return file.call("fieldsOf", lasting || object, record);
  }
  const cNames = owner.fields
    .filter((each) => each.name !== each.field.name)
    .map((each) => `${objectKey(each.name)}: ${stringLiteral(each.field.name)}`);
  const renaming = cNames.length > 0 ? `{ ${cNames.join(", ")} }` : undefined;
  return file.call("viewOrNumbers", name, owner.name, record, where, renaming);
}

/** Whether its class would add nothing to a plain object of its fields: no default, no conversion and nothing to keep. */
function isJustNumbers({ storage, construction, fields }: FacadeClass): boolean {
  if (!storage || storage.presets || construction?.kind !== "fields" || construction.defaults) return false;
  return (
    fields.length === storage.record.layout?.fields.length &&
    fields.every(({ field, write }) => write?.kind === "plain" && isNumber(field.type))
  );
}

function isNumber(type: CType): boolean {
  const { kind } = resolve(type);
  return kind === "integer" || kind === "float" || kind === "enum" || kind === "bool";
}
