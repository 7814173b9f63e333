import type { FacadeEnum } from "../../infer/facade/model.js";
import { integerLiteral, objectKey } from "../text.js";
import { block } from "./body.js";
import { declarationDocs, itemDocs } from "./docs.js";
import type { FacadeFile } from "./file.js";

/** An object and a type of one name: unlike `enum`, this needs no compiling, only the stripping of types. */
export function enumDeclaration({ name, source, doc, flags, members }: FacadeEnum, file: FacadeFile): string {
  const entries = members.map((each) => {
    const [comment] = doc || each.doc ? itemDocs({ name: each.source, doc: each.doc }, doc, file) : [];
    return `${comment ? `${asComment(comment)}\n` : ""}${objectKey(each.name)}: ${integerLiteral(each.value)},`;
  });
  for (const each of members) {
    if (!each.formerName) continue;
    const comment = `/** @deprecated Use {@link ${name}.${each.name}}. */`;
    entries.push(`${comment}\n${objectKey(each.formerName)}: ${integerLiteral(each.value)},`);
  }
  const isWide = members.some(({ value }) => !Number.isSafeInteger(Number(value)));
  const [comment = ""] = declarationDocs(
    { name: source, doc },
    file,
    `From \`${source}\`.${flags ? " Combine them with `|`." : ""}`,
  );
  const type = flags ? (isWide ? "number | bigint" : "number") : `(typeof ${name})[keyof typeof ${name}]`;
  return `\n${asComment(comment)}\nexport const ${name} = ${block(entries)} as const;\nexport type ${name} = ${type};`;
}

/** As text, because ts-morph would indent the lines of an initialiser a second time. */
function asComment(text: string): string {
  if (!text.includes("\n")) return `/** ${text} */`;
  return `/**\n * ${text.replaceAll("\n", "\n * ").replaceAll(" \n", "\n")}\n */`;
}
