import type { StatementStructures } from "ts-morph";
import { parseDoc } from "../../infer/doc-comment.js";
import type { FacadeEnum } from "../../infer/facade/model.js";
import { CONST, Kind } from "../kinds.js";
import { docComment, integerLiteral, objectKey } from "../text.js";
import { block } from "./body.js";
import { declarationDocs } from "./docs.js";

/** An object and a type of one name: unlike `enum`, this needs no compiling, only the stripping of types. */
export function enumStatements({ name, source, doc, flags, members }: FacadeEnum): StatementStructures[] {
  const entries = members.map((each) => {
    const comment = each.doc ? docComment(parseDoc(each.doc).summary).replace(/\s+/g, " ") : "";
    return `${comment && `/** ${comment} */\n`}${objectKey(each.name)}: ${integerLiteral(each.value)},`;
  });
  const isWide = members.some(({ value }) => !Number.isSafeInteger(Number(value)));
  const docs = declarationDocs(doc ? { doc } : {}, `From \`${source}\`.${flags ? " Combine them with `|`." : ""}`);
  return [
    {
      kind: Kind.VariableStatement,
      isExported: true,
      declarationKind: CONST,
      docs,
      declarations: [{ name, initializer: `${block(entries)} as const` }],
    },
    {
      kind: Kind.TypeAlias,
      isExported: true,
      name,
      type: flags ? (isWide ? "number | bigint" : "number") : `(typeof ${name})[keyof typeof ${name}]`,
    },
  ];
}
