// The only module that loads ts-morph. Its writer looks at every character, and a header has thousands of declarations
// that differ only in their texts. So it prints each shape once, with holes, and the texts are filled in.
import { printStructure, type Structures } from "ts-morph";

interface Stencil {
  /** What stands around the holes. */
  pieces: string[];
  /** For each hole, which text it takes and what starts that text's further lines. */
  holes: { text: number; margin: string }[];
}

const TEXT_KEYS = new Set([
  "name",
  "type",
  "returnType",
  "initializer",
  "extends",
  "docs",
  "statements",
  "moduleSpecifier",
  "namedImports",
  "namedExports",
]);
const HOLE = /__hole(\d+)__/g;

/** Structures that print alike but for their texts take the same steps from the root, and so arrive at one shape. */
interface Shape {
  next: Map<unknown, Shape>;
  stencil: Stencil | undefined;
  /** Most shapes lead on in one way, which is found sooner here than in `next`. */
  lastStep: unknown;
  lastNext: Shape | undefined;
}

const [TEXT, TALL_TEXT, OPEN, CLOSE] = [Symbol(), Symbol(), Symbol(), Symbol()];
const root = newShape();

/** What ts-morph prints for `structure`, with `margin` before each line. */
export function printShape(structure: Structures, margin = ""): string {
  const texts: string[] = [];
  const shape = shapeOf(structure, "", texts, step(root, margin));
  shape.stencil ??= cutStencil(withHoles(structure, "", []) as Structures, margin);
  const { pieces, holes } = shape.stencil;
  const printed = [pieces[0]];
  for (let index = 0; index < holes.length; index++) {
    const hole = holes[index] as Stencil["holes"][number];
    printed.push(withMargin(texts[hole.text] as string, hole.margin), pieces[index + 1]);
  }
  return printed.join("");
}

/** Where `value` leads from `start`. Its texts are added to `texts`. */
function shapeOf(value: unknown, key: string, texts: string[], start: Shape): Shape {
  if (typeof value === "string" && TEXT_KEYS.has(key)) {
    texts.push(value);
    return step(start, isTallComment(value, key) ? TALL_TEXT : TEXT);
  }
  if (typeof value !== "object" || value === null) return step(start, value);
  let shape = step(start, OPEN);
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length; index++) shape = shapeOf(value[index], key, texts, shape);
  } else {
    for (const name in value) {
      const each = (value as Record<string, unknown>)[name];
      if (each !== undefined && each !== false) shape = shapeOf(each, name, texts, step(shape, name));
    }
  }
  return step(shape, CLOSE);
}

function newShape(): Shape {
  return { next: new Map(), stencil: undefined, lastStep: undefined, lastNext: undefined };
}

function step(from: Shape, by: unknown): Shape {
  if (from.lastNext && from.lastStep === by) return from.lastNext;
  const shape = from.next.get(by) ?? newShape();
  from.next.set(by, shape);
  from.lastStep = by;
  from.lastNext = shape;
  return shape;
}

function withHoles(value: unknown, key: string, texts: string[]): unknown {
  if (typeof value === "string" && TEXT_KEYS.has(key)) {
    return `${isTallComment(value, key) ? "\n" : ""}__hole${texts.push(value) - 1}__`;
  }
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map((each) => withHoles(each, key, texts));
  return Object.fromEntries(Object.entries(value).map(([name, each]) => [name, withHoles(each, name, texts)]));
}

function isTallComment(text: string, key: string): boolean {
  return key === "docs" && text.includes("\n");
}

function cutStencil(blank: Structures, margin: string): Stencil {
  const printed = printStructure(blank, { indentNumberOfSpaces: 2 }).trimEnd();
  const text = margin + withMargin(printed, margin);
  const holes = [...text.matchAll(HOLE)].map(({ index, 1: number }) => ({
    text: Number(number),
    margin: /^ *(\* )?/.exec(text.slice(text.lastIndexOf("\n", index) + 1))?.[0] ?? "",
  }));
  return { pieces: text.split(/__hole\d+__/), holes };
}

function withMargin(text: string, margin: string): string {
  if (margin === "" || !text.includes("\n")) return text;
  if (!text.includes("\n\n")) return text.replaceAll("\n", `\n${margin}`);
  return text.replace(/\n(?!\n)/g, `\n${margin}`).replace(/\n(?=\n)/g, `\n${margin.trimEnd()}`);
}
