// The releasers that `index.ts` needs and that are no functions of the binding.
import { stringLiteral } from "../text.js";
import { constant, PURE } from "./declare.js";
import type { FfiScope, Statement } from "./locals.js";
import { releaserName } from "./scope.js";

/** `wanted` has the `releaserName` of each. */
export function releaserStatements(scope: FfiScope, wanted: Set<string>): Statement[] {
  const { neighbours, globals } = scope.bindings.model;
  return [...neighbours, ...globals]
    .filter(({ name }) => wanted.has(releaserName(name)))
    .map(({ name, symbol, type }) => {
      const make = scope.imports.use("releaser", type.kind === "function" ? "releaser" : "releaserIn");
      return constant(scope, releaserName(name), {
        docs: ["For `index.ts`."],
        type: scope.imports.useType("releaser", "Releaser"),
        initializer: `${PURE} ${make}(${scope.library()}, ${stringLiteral(symbol)})`,
      });
    });
}
