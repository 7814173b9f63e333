// In Node 20, each object made by `{ ...a, b }` can get a hidden class of its own, which slows down all code that reads
// it later. Objects made by `Object.assign({}, a, { b })` share theirs, so this esbuild plugin writes the one as the
// other. They differ for a key named `__proto__`: it is kept to the stages whose objects have only keys of ours.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const { ts } = createRequire(import.meta.url)("ts-morph");

const STAGES = /[\\/]src[\\/](c|parse|infer|emit)[\\/].*\.ts$/;

export function withoutSpreads(source) {
  const textOf = (node) => {
    if (isPlainSpread(node)) return `Object.assign(${argumentsOf(node).join(", ")})`;
    let text = "";
    let at = node.getStart();
    ts.forEachChild(node, (child) => {
      text += source.slice(at, child.getStart()) + textOf(child);
      at = child.end;
    });
    return text + source.slice(at, node.end);
  };
  const argumentsOf = ({ properties }) => {
    const runs = [[]];
    for (const each of properties) {
      if (ts.isSpreadAssignment(each)) runs.push(textOf(each.expression), []);
      else runs.at(-1).push(textOf(each));
    }
    return runs
      .filter((run, index) => index === 0 || run.length > 0)
      .map((run) => (Array.isArray(run) ? `{ ${run.join(", ")} }` : run));
  };
  return textOf(ts.createSourceFile("module.ts", source, ts.ScriptTarget.Latest, true));
}

/** `Object.assign` would read a getter at once, and `{ a, ...rest } = b` makes no object. */
function isPlainSpread(node) {
  if (!ts.isObjectLiteralExpression(node) || ts.isAssignmentTarget(node)) return false;
  return node.properties.some(ts.isSpreadAssignment) && !node.properties.some(ts.isAccessor);
}

export const spreadAsAssign = {
  name: "spread-as-assign",
  setup(build) {
    build.onLoad({ filter: STAGES }, ({ path }) => {
      const source = readFileSync(path, "utf8");
      return source.includes("...") ? { contents: withoutSpreads(source), loader: "ts" } : undefined;
    });
  },
};
