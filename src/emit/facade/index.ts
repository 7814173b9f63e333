import type { StatementStructures } from "ts-morph";

import { runtimeSpecifier } from "../imports.js";
import { Kind } from "../kinds.js";
import { printStatement } from "../print.js";
import { wrapped } from "./body.js";
import { classStatements } from "./classes.js";
import { enumDeclaration } from "./enums.js";
import type { FacadeFile } from "./file.js";
import { formerExports } from "./former-names.js";
import { callables, callbackMaker } from "./members.js";

/** The statements of index.ts. */
export function facadeStatements(file: FacadeFile): (StatementStructures | string)[] {
  const { facade } = file;
  const declarations: (StatementStructures | string)[] = [
    ...facade.enums.map((each) => enumDeclaration(each, file)),
    ...facade.classes.flatMap((each) => classStatements(each, file).map(printStatement)),
    ...facade.functions.flatMap((member) =>
      callables(member, file).map((each) => printStatement({ kind: Kind.Function, isExported: true, ...each })),
    ),
    ...facade.callbackMakers.map((maker) => callbackMaker(maker, file)),
    ...formerExports(facade),
  ];
  if (file.nullName !== "nullptr") declarations.push(...renamedNull(file));
  const constants = facade.constants.map(({ name, source }) =>
    name === source.name ? name : `${source.name} as ${name}`,
  );
  return [
    ...(file.usesFfi ? [{ kind: Kind.ImportDeclaration, namespaceImport: "ffi", moduleSpecifier: "./ffi.js" }] : []),
    ...file.imports.statements(),
    ...supportExports(file),
    ...(constants.length > 0 ? [`${wrapped("export {", constants, "}")} from "./ffi.js";`] : []),
    ...declarations,
    ...file.helpers,
  ];
}

function renamedNull(file: FacadeFile): string[] {
  const [name, type] = [file.nullName, file.useType("nullptr")];
  return [
    `export type ${name} = ${type};`,
    `/** C's NULL, which every pointer takes. */\nexport const ${name}: ${type} = ${file.call("nullptrAs", `"${name}"`)};`,
  ];
}

/** Each costs time to import, so those that only some libraries need are left out of the others. */
function supportExports({ used, nullName }: FacadeFile): string[] {
  const exported: [template: string, names: string, wanted: boolean][] = [
    ["callback", "Callback", used.has("Vararg")],
    ["errors", "DisposedError, NativeError", true],
    ["facade-varargs", "type Vararg", used.has("Vararg")],
    ["leaks", "trackLeaks, undisposed", true],
    ["library", "setLibraryPath", true],
    ["native-memory", "NativeMemory", used.has("NativeMemory")],
    ["null", "nullptr", nullName === "nullptr"],
    ["pointer", "type Pointer", true],
    ["variadic", "vararg", used.has("Vararg")],
  ];
  return exported.flatMap(([template, names, wanted]) => {
    const clause = names.startsWith("type ") ? `type { ${names.slice(5)} }` : `{ ${names} }`;
    return wanted ? [`export ${clause} from "${runtimeSpecifier(template)}";`] : [];
  });
}
