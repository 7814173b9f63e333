// The accessors of a `void *` that is counted in items.

import type { FacadeClass, Field } from "../../infer/facade/model.js";
import { member, stringLiteral } from "../text.js";
import { unlessNull } from "./arguments/site.js";
import type { Body } from "./body.js";
import { namesOf } from "./field-arrays.js";
import { tiedCall } from "./field-counts.js";
import type { FacadeFile } from "./file.js";
import { repointing } from "./repointing.js";
import { recordOf } from "./values.js";

function fieldsOf({ field, items }: Field): string {
  return namesOf([field.name, items?.count, items?.size].filter((each) => each !== undefined));
}

export function readItems(each: Field, view: string, where: string, file: FacadeFile): string {
  return `${file.imports.use("items", "readItems")}(this, ${view}, ${fieldsOf(each)}, ${stringLiteral(where)})`;
}

/** `kept` holds the bytes that the field is to point to. */
export function setItems(
  each: Field,
  owner: FacadeClass,
  view: string,
  where: string,
  kept: (bytes: string) => string,
  body: Body,
): void {
  const { file } = body;
  const { field, items, owning } = each;
  const use = (name: string): string => file.imports.use("items", name);
  const array = body.define("array", unlessNull(true, "value", file.call("typedArray", "value", where, undefined)));
  const count = body.define("count", `${use("countOfItems")}(${view}, ${fieldsOf(each)}, ${array}?.byteLength)`);
  const bytes = items?.size ? array : body.define("bytes", `${use("withItemRoom")}(${array})`);
  const lend = owning && body.define("lend", repointing(each, owner, where, file));
  body.add(`${member(view, field.name)} = ${file.call("addressOfData", kept(bytes))} as never;`);
  if (lend) body.add(`${lend}?.(${bytes});`);
  const args = ["this", recordOf(owner, file), stringLiteral(field.name), array, bytes].join(", ");
  if (bytes !== array)
    body.add(`${lend ? `if (!${lend}) ` : ""}${file.imports.use("repointing", "followCopy")}(${args});`);
  const tied = tiedCall("repointed", each, owner, file, "value", count);
  for (const line of tied.length > 0 ? tied : [`${member(view, items?.count as string)} = ${count} as never;`])
    body.add(line);
}
