import type { FacadeEnum } from "../../infer/facade/model.js";
import { parseDoc } from "../../read/comments/markdown.js";
import { docComment, integerLiteral, objectKey } from "../text.js";
import { block } from "./body.js";
import { declarationDocs } from "./docs.js";

/** An object and a type of one name: unlike `enum`, this needs no compiling, only the stripping of types. */
export function enumDeclaration({ name, source, doc, flags, members }: FacadeEnum): string {
  const entries = members.map((each) => {
    const comment = each.doc ? docComment(parseDoc(each.doc).summary).replace(/\s+/g, " ") : "";
    return `${comment && `/** ${comment} */\n`}${objectKey(each.name)}: ${integerLiteral(each.value)},`;
  });
  for (const each of members) {
    if (!each.formerName) continue;
    const comment = `/** @deprecated Use {@link ${name}.${each.name}}. */`;
    entries.push(`${comment}\n${objectKey(each.formerName)}: ${integerLiteral(each.value)},`);
  }
  const isWide = members.some(({ value }) => !Number.isSafeInteger(Number(value)));
  const docs = declarationDocs(doc ? { doc } : {}, `From \`${source}\`.${flags ? " Combine them with `|`." : ""}`);
  const [comment = ""] = docs;
  const lines = comment.split("\n");
  // As text, because ts-morph would indent the lines of an initialiser a second time.
  const heading =
    lines.length === 1
      ? `/** ${comment} */`
      : ["/**", ...lines.map((line) => ` * ${line}`.trimEnd()), " */"].join("\n");
  const type = flags ? (isWide ? "number | bigint" : "number") : `(typeof ${name})[keyof typeof ${name}]`;
  return `\n${heading}\nexport const ${name} = ${block(entries)} as const;\nexport type ${name} = ${type};`;
}
