// The accessors of two text fields, of which one may be where the other ends.

import type { FacadeClass, Field } from "../../infer/facade/model.js";
import { member, stringLiteral } from "../text.js";
import type { Body } from "./body.js";
import type { FacadeFile } from "./file.js";

export function pointerIn(view: string, name: string, file: FacadeFile): string {
  return file.call("readPointer", file.call("addressOf", view, stringLiteral(name)));
}

export function readSpan(
  { start, end, isEnd }: NonNullable<Field["span"]>,
  view: string,
  where: string,
  file: FacadeFile,
): string {
  const [own, other] = (isEnd ? [end, start] : [start, end]).map((name) => pointerIn(view, name, file));
  return `${file.imports.use("spans", isEnd ? "spanRest" : "spanText")}(${own}, ${other}, ${stringLiteral(where)})`;
}

/** Where both are strings, they are set together. */
export function setSpan(each: Field, owner: FacadeClass, view: string, where: string, body: Body): void {
  const { file } = body;
  const pair = [each.span?.start, each.span?.end].map((name) => owner.fields.find(({ field }) => field.name === name));
  const [start, end] = pair;
  if (!start?.span || !end || end.span?.start !== start.field.name || !start.write || !end.write) return;
  const values = [start, end].map((one) => (one === each ? "value" : member("this", one.name)));
  const span = body.define("span", `${file.imports.use("spans", "fieldSpan")}(${values.join(", ")}, ${where})`);
  const stores = [start, end].map(({ name, field }, at) => {
    const data = file.call("fieldData", "this", stringLiteral(name), `${span}[${at}]!`);
    return `  ${member(view, field.name)} = ${file.call("addressOfData", data)} as never;`;
  });
  body.add([`if (${span}) {`, ...stores, "  return;", "}"].join("\n"));
}
