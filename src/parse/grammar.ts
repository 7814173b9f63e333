// Has tree-sitter parse a declarator's skeleton, in which the type is `int`, the name is `x` and brackets are empty.
// A library has few skeletons, so each is parsed once, and its tree crosses from native code as one string.
import { SyntaxRefusal } from "../c/refusal.js";
import { memoizeText } from "../memoize.js";
import { loadParser, type ParseToText } from "./tree-sitter.js";

/** One step by which a declarator derives its type from the specified one. */
export interface Step {
  kind: "pointer" | "array" | "function";
  /** Counts the skeleton's steps of this kind from left to right. */
  index: number;
}

interface SyntaxNode {
  type: string;
  children: SyntaxNode[];
}

let parse: ParseToText | undefined;

/** First step first. */
export const shapeOf = memoizeText((skeleton): Step[] =>
  stepsOf(child(parseSkeleton(skeleton), 1), { pointer: 0, array: 0, function: 0 }),
);

function parseSkeleton(skeleton: string): SyntaxNode {
  parse ??= loadParser();
  const serialised = parse(`${skeleton};`);
  if (/ERROR|MISSING/.test(serialised)) throw malformed();
  const open: SyntaxNode[] = [{ type: "", children: [] }];
  for (const part of serialised.match(/\(\w+|\)/g) ?? []) {
    if (part === ")") open.pop();
    else {
      const node = { type: part.slice(1), children: [] };
      open.at(-1)?.children.push(node);
      open.push(node);
    }
  }
  return child(child(open[0], 0), 0);
}

const malformed = () => new SyntaxRefusal("it is not valid C: its declarator is malformed");

function child(node: SyntaxNode | undefined, index: number): SyntaxNode {
  const found = node?.children[index];
  if (!found) throw malformed();
  return found;
}

function stepsOf(node: SyntaxNode, counts: Record<Step["kind"], number>): Step[] {
  switch (node.type) {
    case "identifier":
      return [];
    case "parenthesized_declarator":
      return stepsOf(child(node, 0), counts);
    case "pointer_declarator":
      return [{ kind: "pointer", index: counts.pointer++ }, ...stepsOf(child(node, 0), counts)];
    case "array_declarator": {
      const inner = stepsOf(child(node, 0), counts);
      return [{ kind: "array", index: counts.array++ }, ...inner];
    }
    case "function_declarator": {
      const inner = stepsOf(child(node, 0), counts);
      return [{ kind: "function", index: counts.function++ }, ...inner];
    }
    default:
      throw malformed();
  }
}
