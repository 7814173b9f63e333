import { printStructure } from "ts-morph";
import { expect, test } from "vitest";
import { Kind } from "../../src/emit/kinds.js";
import { printModule } from "../../src/emit/print.js";
import { printShape } from "../../src/emit/stencil.js";

test("a filled stencil is what ts-morph prints, also the second time and for text that looks like a hole", () => {
  for (const [name, docs] of [
    ["first", "One line."],
    ["second", "Two\n\nparagraphs."],
    ["__hole0__", "Costs $& and __hole1__.\nMore."],
  ]) {
    const structure = {
      kind: Kind.Function,
      isExported: true,
      name,
      docs: [docs],
      parameters: [{ name: "a", type: "number", initializer: "1" }],
      returnType: "void",
      statements: ["if (a) {\n  a++;\n}"],
    } as const;
    expect(printShape(structure)).toBe(printStructure(structure, { indentNumberOfSpaces: 2 }).trimEnd());
  }
});

test("a long parameter list is broken, with no comma after a rest parameter", () => {
  const long = { name: "a".repeat(90), type: "number" };
  const printed = (last) => printModule([{ kind: Kind.Function, name: "f", parameters: [long, last] }]);
  expect(printed({ name: "b" })).toContain(`function f(\n  ${long.name}: number,\n  b,\n) {`);
  expect(printed({ name: "b", isRestParameter: true })).toContain(": number,\n  ...b\n) {");
});
