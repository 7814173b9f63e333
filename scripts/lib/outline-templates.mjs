// Records what each statement of each template declares and uses, so that generating can leave out the unused ones
// without loading a compiler. src/emit/runtime/outline.ts has the types of the result.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { root } from "./root.mjs";

let ts;

/** The compiler takes a second to start, so the outlines in the file `earlier` are kept where they still hold. */
export function outlineTemplates(earlier) {
  const isRecent = existsSync(earlier) && statSync(earlier).mtimeMs > statSync(new URL(import.meta.url)).mtimeMs;
  const known = isRecent ? JSON.parse(readFileSync(earlier, "utf8")) : {};
  const outlines = {};
  for (const file of readdirSync(join(root, "templates"))) {
    const name = file.replace(/\.ts$/, "");
    const text = readFileSync(join(root, "templates", file), "utf8").replaceAll("\r\n", "\n");
    outlines[name] = known[name]?.checksum === crc32(text) ? known[name] : outlineOf(text);
  }
  return outlines;
}

export function outlineOf(text) {
  ts ??= createRequire(import.meta.url)("ts-morph").ts;
  const source = ts.createSourceFile("template.ts", text, ts.ScriptTarget.Latest, true);
  const namesIn = nameFinder(source);
  const headEnd = /^(\/\/.*\n)*/.exec(text)[0].length;
  const links = [];
  const declarations = [];
  for (const statement of source.statements) {
    const range = { start: statement.pos === 0 ? headEnd : statement.pos + 1, end: statement.end };
    const link = linkOf(statement);
    if (link) links.push({ ...link, ...range });
    else {
      const declares = namesDeclaredBy(statement).map((name) => name.text);
      const uses = namesIn([statement]).filter((name) => !declares.includes(name));
      declarations.push({ ...range, declares, uses, signature: signatureOf(statement, namesIn), statement });
    }
  }
  // A variable that is left with its writers and no reader would fail `noUnusedLocals`.
  for (const each of declarations.filter(({ statement }) => isPrivateVariable(statement))) {
    const users = declarations.filter(({ uses }) => each.declares.some((name) => uses.includes(name)));
    each.uses.push(...users.flatMap(({ declares }) => declares));
  }
  return { checksum: crc32(text), headEnd, links, declarations: declarations.map(({ statement, ...rest }) => rest) };
}

/** For an import or a re-export from another template. */
function linkOf(statement) {
  const from = /^\.\/(.+)\.js$/.exec(statement.moduleSpecifier?.text ?? "")?.[1];
  if (!from) return undefined;
  const isImport = ts.isImportDeclaration(statement);
  const { elements } = (isImport ? statement.importClause?.namedBindings : statement.exportClause) ?? {};
  if (!elements) throw new Error(`a template must list what it takes from another: ${statement.getText()}`);
  const isTypeOnly = (isImport ? statement.importClause : statement).isTypeOnly;
  const names = elements.map((each) => ({
    name: each.name.text,
    original: each.propertyName?.text,
    isType: isTypeOnly || each.isTypeOnly,
  }));
  return { keyword: isImport ? "import" : "export", from, names };
}

function namesDeclaredBy(node) {
  if (ts.isIdentifier(node)) return [node];
  const { declarationList, importClause, namedBindings, name } = node;
  const parts = node.elements ?? declarationList?.declarations ?? [importClause, namedBindings, name];
  return parts.flatMap((part) => (part ? namesDeclaredBy(part) : []));
}

function isPrivateVariable(statement) {
  return (
    ts.isVariableStatement(statement) && !statement.modifiers && statement.declarationList.flags & ts.NodeFlags.Let
  );
}

/** For an exported function that could be declared as an overload. */
function signatureOf(statement, namesIn) {
  if (!ts.isFunctionDeclaration(statement)) return undefined;
  const { modifiers, asteriskToken, typeParameters = [], parameters, type } = statement;
  const isPlain = modifiers?.length === 1 && modifiers[0].kind === ts.SyntaxKind.ExportKeyword && !asteriskToken;
  if (!isPlain || !type || parameters.some(({ initializer }) => initializer)) return undefined;
  return { start: statement.getStart(), end: type.end, uses: namesIn([...typeParameters, ...parameters, type]) };
}

/** Gives a function that lists the module's own names that some nodes refer to. A local one may hide them. */
function nameFinder(source) {
  const options = { noLib: true, noResolve: true, types: [] };
  const host = { ...ts.createCompilerHost(options), getSourceFile: () => source };
  const checker = ts.createProgram([source.fileName], options, host).getTypeChecker();
  const declared = new Set(source.statements.flatMap(namesDeclaredBy));
  const texts = new Set([...declared].map(({ text }) => text));
  const isOwn = (node) => {
    const { parent } = node;
    const isShorthand = ts.isShorthandPropertyAssignment(parent) && parent.name === node;
    const isLabel = parent.name === node || parent.propertyName === node;
    if (!texts.has(node.text) || (isLabel && !isShorthand)) return false;
    const symbol = isShorthand ? checker.getShorthandAssignmentValueSymbol(parent) : checker.getSymbolAtLocation(node);
    return symbol?.declarations?.some(({ name }) => declared.has(name)) ?? false;
  };
  return (nodes) => {
    const found = new Set();
    const visit = (node) => {
      if (ts.isIdentifier(node) && isOwn(node)) found.add(node.text);
      ts.forEachChild(node, visit);
    };
    nodes.forEach(visit);
    return [...found];
  };
}
