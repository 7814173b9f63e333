// What comes before a field is pointed at a node of a list or a tree.

import type { Linkage } from "../../infer/facade/model.js";
import { stringLiteral } from "../text.js";
import { namesOf } from "./field-arrays.js";
import type { FacadeFile } from "./file.js";
import { sharedName } from "./types.js";
import { recordOf } from "./values.js";

export function relinking({ node, links, ways }: Linkage, file: FacadeFile): string {
  const waysIn = ways.map(({ owner, field, getter }) => {
    const through = field ? [recordOf(owner, file), stringLiteral(field)] : getter ? [file.ffi(getter.name)] : [];
    return `[${[sharedName(owner.type), ...through].join(", ")}]`;
  });
  const args = ["this", recordOf(node, file), namesOf(links), `[${waysIn.join(", ")}]`];
  return `${file.imports.use("relinking", "relinking")}(${args.join(", ")});`;
}
