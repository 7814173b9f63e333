// Loading ts-morph loads the TypeScript compiler, which takes longer than all the rest of a run. Printing structures
// needs about a hundredth of that code. Its CommonJS build cannot be tree-shaken, so this esbuild plugin bundles the
// top-level statements that `printStructure` reaches. The compiler is loaded from the installed package on first use.
// This relies on the inside of ts-morph, which package.json therefore pins to one version.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, relative, sep } from "node:path";
import { root } from "./root.mjs";

const require = createRequire(import.meta.url);
const { ts } = require("ts-morph");
const MAIN = require.resolve("ts-morph");
const COMMON = createRequire(MAIN).resolve("@ts-morph/common");

/** The files that code is taken from, as esbuild would name them. It never sees the second. */
export const PRINTER_SOURCES = [MAIN, COMMON].map((path) => relative(root, path).replaceAll(sep, "/"));

/** ts-morph scans each item of a list for its last token. Only after what may be a comment is that not its last character. */
const COMMA_SHORTCUT = String.raw`
let scanner;
const scanForComma = getAppendCommaPos;
getAppendCommaPos = (text) => {
  const code = text.trimEnd();
  const mayEndInComment = code.endsWith("*/") || code.includes("//", code.lastIndexOf("\n") + 1);
  if (!mayEndInComment) return code === "" || code.endsWith(",") ? -1 : code.length;
  scanner ??= ts.createScanner(ts.ScriptTarget.Latest, true);
  return scanForComma(text);
};`;

/** The name that a top-level statement declares or fills in: `name`, or `exports.name`. */
function ownerOf(statement) {
  const declared = statement.name ?? statement.declarationList?.declarations[0].name;
  if (declared) return declared.text;
  const { left, arguments: args } = statement.expression ?? {};
  const target = left ?? args?.[0]?.left;
  return target?.getText();
}

/** The statements of a module that its `exported` names reach, and the members of `common` that they use. */
function slice(path, exported, provided) {
  const file = ts.createSourceFile(path, readFileSync(path, "utf8"), ts.ScriptTarget.Latest, true);
  const byOwner = new Map();
  for (const each of file.statements) byOwner.set(ownerOf(each), [...(byOwner.get(ownerOf(each)) ?? []), each]);
  const reached = new Set(exported.map((name) => `exports.${name}`));
  const visit = (node) => {
    if (ts.isIdentifier(node)) reached.add(node.text);
    if (!ts.isPropertyAccessExpression(node)) return void ts.forEachChild(node, visit);
    reached.add(`${node.expression.text}.${node.name.text}`);
    visit(node.expression);
  };
  const kept = new Set();
  for (const name of reached) {
    for (const statement of provided.includes(name) ? [] : (byOwner.get(name) ?? [])) {
      kept.add(statement);
      visit(statement);
    }
  }
  const code = file.statements.flatMap((statement) => (kept.has(statement) ? statement.getText() : [])).join("\n");
  return { code, common: [...reached].flatMap((name) => /^common\.(\w+)$/.exec(name)?.[1] ?? []) };
}

function printerModule() {
  const printer = slice(MAIN, ["printStructure"], ["common", "scanner"]);
  // `path` is reached only as the name of a parameter. The module's own would bring a file system and globbing along.
  const common = slice(COMMON, printer.common, ["ts", "ts__namespace", "exports.ts", "path"]);
  return `import { createRequire } from "node:module";
let compiler;
const ts = new Proxy({}, { get: (_, name) => (compiler ??= createRequire(import.meta.url)("ts-morph").ts)[name] });
const common = { ts, get SyntaxKind() { return ts.SyntaxKind; } };
((exports, ts__namespace) => {\n${common.code}\n})(common, ts);
const printer = {};
((exports) => {\n${printer.code}${COMMA_SHORTCUT}\n})(printer);
export const { printStructure } = printer;`;
}

export const tsMorphPrinter = {
  name: "ts-morph-printer",
  setup(build) {
    build.onResolve({ filter: /^ts-morph$/ }, () => ({ path: MAIN }));
    build.onLoad({ filter: /ts-morph\.js$/ }, () => ({ contents: printerModule(), resolveDir: dirname(MAIN) }));
  },
};
