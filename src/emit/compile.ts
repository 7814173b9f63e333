// `--format js`.
import { transformSync } from "oxc-transform";
import { MARKER_LINE } from "./marker.js";

const DOC_COMMENT = /^\t*\/\*\*(?:[^*]|\*(?!\/))*\*\/\n/gm;
const REFERENCE = /^\/\/\/ <reference .*\n/gm;

/** TSDoc is left to the declarations, since in the module it would only slow the import. */
export function compileModule(name: string, source: string): { js: string; declarations: string } {
  const { code, declaration, errors } = transformSync(`${name}.ts`, source, {
    target: "es2022",
    typescript: { onlyRemoveTypeImports: true, declaration: {} },
  });
  if (errors.length > 0 || declaration === undefined) {
    throw new Error(
      `the generated ${name}.ts does not compile:\n${errors.map((each) => each.codeframe ?? each.message).join("\n")}`,
    );
  }
  return {
    js: tidy(code.replace(DOC_COMMENT, "").replace(REFERENCE, "")),
    declarations: tidy(`${source.match(REFERENCE)?.join("") ?? ""}${declaration.replace(REFERENCE, "")}`),
  };
}

/** The compiler indents with tabs, and drops the first comment along with the statement below it. */
function tidy(text: string): string {
  const indented = text
    .replace(/^\t*\*/gm, (start) => `${start.slice(0, -1)} *`)
    .replace(/^\t+/gm, (tabs) => "  ".repeat(tabs.length));
  return `${MARKER_LINE}\n${indented.replace(`${MARKER_LINE}\n`, "")}`;
}
