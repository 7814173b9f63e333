import { expect, test } from "vitest";
import { readDeclarations } from "../../../src/build/analyze.js";
import { resolveBinding } from "../../../src/config/binding.js";
import { planBindings } from "../../../src/infer/bindings/index.js";
import { handleName } from "../../../src/infer/handle-type.js";
import { inferOwnership } from "../../../src/infer/ownership/index.js";
import { project } from "../../support/project.js";

export const A = "A *a_new(void); void a_free(A *a);\n";
export const AB = `${A}B *b_new(void); void b_free(B *b);\n`;
export const said = (comment, declaration) => `\n/** ${comment} */\n${declaration}\n\n`;

/**
 * Infers ownership for a header's text. A, B, Doc and Node are opaque types unless it defines them.
 * `neighbour` is the text of another library's header, which it includes.
 */
export function infer(header, { neighbour, ...options } = {}) {
  const prelude = ["A", "B", "Doc", "Node"].map((name) => `typedef struct ${name} ${name};`).join("\n");
  const dir = project({
    "lib.h": `#include <stddef.h>\n#include "other.h"\n${prelude}\n\n${header}\n`,
    "other.h": neighbour ?? "",
  });
  const binding = resolveBinding({ headers: "lib.h", excludeHeaders: ["other.h"], ...options }, dir);
  const { model } = readDeclarations(binding, { warn() {} });
  const ownership = inferOwnership(model, planBindings(model, binding, () => {}).functions, binding);
  const entry = (name) => [...ownership.functions].find(([fn]) => fn.name === name);
  return {
    ownership,
    of: (name) => entry(name)[1],
    type: (name) => [...ownership.handles].find(([type]) => handleName(type) === name)[1],
    /** `f` is the result of f, and `f.x` its parameter x. */
    slot(path) {
      const [name, param] = path.split(".");
      const [fn, { result, params }] = entry(name);
      if (param === undefined) return result;
      const index = fn.type.params.findIndex((each) => each.name === param);
      expect(index, path).not.toBe(-1);
      return params[index];
    },
  };
}

/** Each row is a title, a header, and for each slot its release function, its ownership, or "none". */
export function verdicts(rows) {
  test.each(rows)("%s", (_title, header, wanted, options) => {
    const { slot } = infer(header, options);
    const got = Object.keys(wanted).map((path) => [path, slot(path)?.release?.name ?? slot(path)?.ownership ?? "none"]);
    expect(Object.fromEntries(got)).toEqual(wanted);
  });
}
