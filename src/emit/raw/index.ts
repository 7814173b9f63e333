import type { Bindings } from "../../infer/bindings/model.js";
import { type LibrarySpec, libraryVariable } from "../library-spec.js";
import { stringLiteral } from "../text.js";
import { constantStatements } from "./constants.js";
import { PURE } from "./declare.js";
import { functionStatements } from "./functions.js";
import { globalStatements } from "./globals.js";
import { FfiScope, type Statement } from "./locals.js";
import { recordStatements } from "./records.js";
import { releaserStatements } from "./releasers.js";
import { typedefStatements } from "./typedefs.js";

/** All of `ffi.ts`. `twins` are the names from `unconvertedName` that are to be exported too. */
export function ffiStatements(
  bindings: Bindings,
  library: LibrarySpec,
  twins: Set<string>,
  namesakes: Bindings[],
): Statement[] {
  const scope = new FfiScope(bindings, namesakes);
  const declarations = [
    ...constantStatements(scope),
    ...recordStatements(scope),
    ...typedefStatements(scope),
    ...globalStatements(scope),
    ...functionStatements(scope, twins),
    ...releaserStatements(scope, twins),
    ...scope.aliases(),
  ];
  const loader = scope.usesLibrary ? [libraryDeclaration(library, scope)] : [];
  return [
    ...scope.imports.statements(),
    ...loader,
    ...declarations,
    ...(declarations.length === 0 ? ["export {};"] : []),
  ];
}

function libraryDeclaration(library: LibrarySpec, scope: FfiScope): string {
  const abis = new Set(scope.targets.map(({ os, arch }) => `${os}-${arch}`));
  const files = library.libraries.map(
    ({ name, candidates }) =>
      `    { name: ${stringLiteral(name)}, candidates: [${candidates.map(stringLiteral).join(", ")}] },`,
  );
  // `import.meta` keeps tsc from compiling to CommonJS, and only a bundled library is found through it.
  const isBundled = library.libraries.some(({ candidates }) => candidates.some((each) => /^\.\.?[\\/]/.test(each)));
  const ownUrl = isBundled ? "(import.meta as { url?: string }).url" : "undefined";
  const flags = (["global", "lazy"] as const).filter((flag) => library.loading?.[flag]).map((flag) => `${flag}: true`);
  return [
    `const ${scope.library()} = ${PURE} new ${scope.imports.use("library", "Library")}(${ownUrl}, {`,
    `  variable: "${libraryVariable(library.name)}",`,
    `  abi: "${[...abis].sort().join(", ")}",`,
    ...(flags.length > 0 ? [`  loading: { ${flags.join(", ")} },`] : []),
    "  libraries: [",
    ...files,
    "  ],",
    "});",
  ].join("\n");
}
