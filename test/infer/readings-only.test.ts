// Rules see only readings: the words and patterns are in src/read/lexicon/, and the header's text stays in src/read/.
import { join, relative } from "node:path";
import { Project, ts } from "ts-morph";
import { expect, test } from "vitest";
import { ROOT } from "../support/project.js";

const RAW_TEXT = new Set(["doc", "groupDoc", "attributes", "macros", "pattern", "wordings"]);
const SEARCHES = new Set([
  "includes",
  "startsWith",
  "endsWith",
  "indexOf",
  "lastIndexOf",
  "has",
  "get",
  "named",
  "cover",
  "mentions",
]);
const EQUALITIES = new Set([ts.SyntaxKind.EqualsEqualsEqualsToken, ts.SyntaxKind.ExclamationEqualsEqualsToken]);

const project = new Project({ tsConfigFilePath: join(ROOT, "tsconfig.json"), skipAddingFilesFromTsConfig: true });
const rules = project.addSourceFilesAtPaths(join(ROOT, "src/infer/**/*.ts"));
const planted = project.createSourceFile(
  join(ROOT, "src/infer/planted.ts"),
  `export const faults = (fn: { name: string; doc: string; kind: "a" | "b" }, kinds: ("a" | "b")[] = ["a", "b"]) => [
    /free/, new RegExp(fn.name), ["free", "close"], fn.name === "free", fn.name.endsWith("free"), fn.doc,
    (({ doc }) => doc)(fn), "free close".split(" "), fn.kind === "a", kinds.includes("a"), fn.name === ""];`,
);
const checker = project.getTypeChecker().compilerObject;

const isWord = (node) => ts.isStringLiteralLike(node) && /^[a-z_]+$/i.test(node.text);
/** A literal that the compiler checks against a union, such as the lexicon's verbs, is no word of the rule's own. */
const isAnyText = (type) =>
  !type || (type.isUnion() ? type.types : [type]).some(({ flags }) => flags & ts.TypeFlags.String);

function faultOf(node): string | undefined {
  if (ts.isRegularExpressionLiteral(node) || (ts.isIdentifier(node) && node.text === "RegExp")) return "a pattern";
  if (ts.isPropertyAccessExpression(node) || ts.isBindingElement(node)) {
    if (RAW_TEXT.has((node.propertyName ?? node.name).getText())) return "raw text";
    if (node.name.text === "split" && node.expression && ts.isStringLiteralLike(node.expression)) return "a word list";
  }
  if (ts.isArrayLiteralExpression(node) && node.elements.length > 1 && node.elements.every(isWord)) {
    const isPath = /configPath|inConfig/.test(node.parent.getText().slice(0, 12));
    const isTyped = ts.isAsExpression(node.parent) || !isAnyText(checker.getContextualType(node.elements[0]));
    if (!isPath && !isTyped) return "a word list";
  }
  if (ts.isBinaryExpression(node) && EQUALITIES.has(node.operatorToken.kind) && isWord(node.right))
    return isAnyText(checker.getTypeAtLocation(node.left)) ? "a word" : undefined;
  if (
    ts.isCallExpression(node) &&
    SEARCHES.has(node.expression.name?.text) &&
    node.arguments[0] &&
    isWord(node.arguments[0])
  )
    return isAnyText(checker.getContextualType(node.arguments[0])) ? "a word" : undefined;
  return undefined;
}

function faultsIn({ compilerNode: file }): string[] {
  const faults: string[] = [];
  const visit = (node) => {
    const fault = faultOf(node);
    if (fault) faults.push(`${relative(ROOT, file.fileName)}: ${fault}: ${node.getText()}`);
    ts.forEachChild(node, visit);
  };
  visit(file);
  return faults;
}

test("no rule has a pattern, a word or a word list of its own, or reads a comment's text", () => {
  expect(rules.length).toBeGreaterThan(50);
  expect(rules.flatMap(faultsIn)).toEqual([]);
});

test("each kind of fault is found", () => {
  expect(faultsIn(planted).map((fault) => fault.split(": ")[1])).toEqual([
    "a pattern",
    "a pattern",
    "a word list",
    "a word",
    "a word",
    "raw text",
    "raw text",
    "a word list",
  ]);
});
