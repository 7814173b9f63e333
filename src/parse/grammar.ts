// The one place that sees tree-sitter. It parses a declarator's skeleton, in which the type is `int`, the name is `x`
// and brackets are empty. A library has few skeletons, so each is parsed once, and its tree crosses from native code as
// one string.
import { createRequire } from "node:module";
import Parser from "tree-sitter";
import { SyntaxRefusal } from "../c/refusal.js";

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

const MAX_CACHED_SHAPES = 20_000;
const shapes = new Map<string, Step[]>();
let parser: Parser | undefined;

/** First step first. */
export function shapeOf(skeleton: string): Step[] {
  let shape = shapes.get(skeleton);
  if (!shape) {
    shape = stepsOf(child(parseSkeleton(skeleton), 1), { pointer: 0, array: 0, function: 0 });
    if (shapes.size === MAX_CACHED_SHAPES) shapes.clear();
    shapes.set(skeleton, shape);
  }
  return shape;
}

function parseSkeleton(skeleton: string): SyntaxNode {
  if (!parser) {
    parser = new Parser();
    // Without the node types, tree-sitter does not compile a class for each of them.
    parser.setLanguage({ language: grammarOfC() } as Parser.Language);
  }
  const source = `${skeleton};`;
  const serialised = parser.parse(source, undefined, { bufferSize: source.length + 1 }).rootNode.toString();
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

/** The package's entry point also reads a long list of node types, so it is only for where no prebuilt addon loads. */
function grammarOfC(): unknown {
  const load: (id: string) => { language: unknown } = createRequire(import.meta.url);
  try {
    return load(`tree-sitter-c/prebuilds/${process.platform}-${process.arch}/tree-sitter-c.node`).language;
  } catch {
    return load("tree-sitter-c").language;
  }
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
