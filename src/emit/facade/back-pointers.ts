// What has an item hold the container that it points back to.

import type { BackPointer } from "../../infer/facade/model.js";
import { member, stringLiteral } from "../text.js";
import type { CallSite } from "./call-site.js";
import { recordOf } from "./values.js";

export function holdingBack({ from, to, seenBy, untilClosed }: BackPointer, site: CallSite): string {
  const { file } = site;
  const objects = `${site.object(from)}, ${site.object(to)}`;
  if (!seenBy) return `${file.imports.use("back-pointers", "pointsBack")}(${objects});`;
  if (untilClosed) {
    const way =
      "field" in seenBy
        ? [recordOf(seenBy.class, file), stringLiteral(seenBy.field)]
        : [file.ffi(seenBy.function.name)];
    return `${file.imports.use("back-pointers", "pointsBackUntilClosed")}(${objects}, ${way.join(", ")});`;
  }
  const [name, read] =
    "field" in seenBy
      ? [seenBy.field, `(item$) => ${member(`${recordOf(seenBy.class, file)}.at(item$)`, seenBy.field)}`]
      : [seenBy.function.name, file.ffi(seenBy.function.name)];
  return `${file.imports.use("back-pointers", "mayPointBack")}(${objects}, ${stringLiteral(name)}, ${read});`;
}
