// The only module that loads ts-morph. Its writer looks at every character, and a header has thousands of declarations
// that differ only in their texts. So it prints each shape once, with holes, and the texts are filled in.
import { printStructure, type Structures } from "ts-morph";

interface Stencil {
  /** What stands around the holes. */
  pieces: string[];
  /** For each hole, which text it takes and what starts that text's further lines. */
  holes: { text: number; margin: string }[];
}

const TEXT_KEYS = new Set(["name", "type", "returnType", "initializer", "extends", "docs", "statements"]);
const HOLE = /__hole(\d+)__/g;

const stencils = new Map<string, Stencil>();

/** What ts-morph prints for `structure`, with `margin` before each line. */
export function printShape(structure: Structures, margin = ""): string {
  const texts: string[] = [];
  const shape = margin + shapeOf(structure, "", texts);
  let stencil = stencils.get(shape);
  if (!stencil) {
    stencil = cutStencil(withHoles(structure, "", []) as Structures, margin);
    stencils.set(shape, stencil);
  }
  const { pieces, holes } = stencil;
  let printed = pieces[0] as string;
  for (let index = 0; index < holes.length; index++) {
    const hole = holes[index] as Stencil["holes"][number];
    printed += withMargin(texts[hole.text] as string, hole.margin) + pieces[index + 1];
  }
  return printed;
}

/** Equal for structures that print alike but for their texts, which it adds to `texts`. */
function shapeOf(value: unknown, key: string, texts: string[]): string {
  if (typeof value === "string" && TEXT_KEYS.has(key)) {
    texts.push(value);
    return isTallComment(value, key) ? "T" : "t";
  }
  if (typeof value !== "object" || value === null) return `${value}`;
  let shape = "(";
  if (Array.isArray(value)) for (const each of value) shape += `${shapeOf(each, key, texts)},`;
  else for (const name in value) shape += name + shapeOf((value as Record<string, unknown>)[name], name, texts);
  return `${shape})`;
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
