import { printStructure } from "ts-morph";
import { expect, test } from "vitest";
import { Imports } from "../../src/emit/imports.js";
import { Kind } from "../../src/emit/kinds.js";
import { printModule } from "../../src/emit/print.js";
import { printShape } from "../../src/emit/stencil.js";
import { argumentLabels, stringLiteral } from "../../src/emit/text.js";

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

test("imports of different lengths share a stencil, with their aliases and type marks", () => {
  const imports = new Imports((name) => name === "adopt");
  imports.use("check", "wide");
  imports.use("handle", "adopt");
  imports.useType("handle", "Handle");
  imports.useType("pointer", "Pointer");
  expect(
    printModule(imports.statements())
      .split("\n")
      .filter((line) => line.startsWith("import")),
  ).toEqual([
    'import { wide } from "./runtime/check.js";',
    'import { type Handle, adopt as $adopt } from "./runtime/handle.js";',
    'import type { Pointer } from "./runtime/pointer.js";',
  ]);
});

test.each(["open", 'a"b', "a\\", "\u202e", "é"])(
  "the label of an argument is escaped as one text would be: %j",
  (name) => {
    expect(argumentLabels(name)(name)).toBe(stringLiteral(`${name}: ${name}`));
  },
);
