// The comments of a generated module, as TypeScript reads them for an editor.
import { ts } from "ts-morph";

const OPTIONS = {
  noLib: true,
  types: [],
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
};
const HTML = /<\/?(?:[abipu]|br|em|strong|code|tt|pre|[uod]l|li|d[td]|t[dhr]|table|h\d|para|literal|blockquote)>/;

export function readComments(path: string) {
  const program = ts.createProgram([path], OPTIONS);
  const checker = program.getTypeChecker();
  const file = program.getSourceFile(path);
  const found = { links: 0, deadLinks: [], tags: new Set(), html: [] };
  const inComment = (node) => {
    if (ts.isJSDocLinkLike(node)) {
      const symbol = node.name && checker.getSymbolAtLocation(node.name);
      const target = symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      const [declaration] = target?.declarations ?? [];
      found.links++;
      if (!declaration || ts.isParameter(declaration)) found.deadLinks.push(node.getText());
    }
    if (node.tagName) found.tags.add(node.tagName.text);
    ts.forEachChild(node, inComment);
  };
  const visit = (node) => {
    for (const comment of node.jsDoc ?? []) {
      inComment(comment);
      const prose = comment.getText().replace(/```[\s\S]*?```|`[^`]*`/g, "");
      if (HTML.test(prose)) found.html.push(prose);
    }
    if (!ts.isBlock(node)) ts.forEachChild(node, visit);
  };
  visit(file);
  return found;
}

/** The comment that holds `text`, without its delimiters and stars. */
export function commentWith(source: string, text: string): string {
  const comment = source.match(/\/\*\*[\s\S]*?\*\//g).findLast((each) => each.includes(text));
  return comment
    .slice(3, -2)
    .replace(/^ *\*(?: |$)/gm, "")
    .trim();
}
