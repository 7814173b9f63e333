import { type BindRequest, bind, project, run, TSC } from "../support/index.js";

/** A binding of `header` to `source`, which includes it. */
export async function bindRaw(header: string, source: string, request: BindRequest = {}) {
  const binding = await bind({ header, source: `#include "lib.h"\n${source}`, ...request });
  const runtime = (name: string) => binding.load(`runtime/${name}`);
  return { binding, ffi: await binding.ffi(), runtime };
}

/** What tsc says with every strict option on, and no type package or DOM library to lean on. */
export function strictestCheck(...files: string[]): string {
  const compilerOptions = {
    target: "es2022",
    lib: ["es2023"],
    module: "nodenext",
    types: [],
    strict: true,
    noUnusedLocals: true,
    noUnusedParameters: true,
    noUncheckedIndexedAccess: true,
    noPropertyAccessFromIndexSignature: true,
    noImplicitOverride: true,
    noImplicitReturns: true,
    exactOptionalPropertyTypes: true,
    verbatimModuleSyntax: true,
    erasableSyntaxOnly: true,
    isolatedDeclarations: true,
    declaration: true,
    noEmit: true,
  };
  const cwd = project({ "tsconfig.json": JSON.stringify({ compilerOptions, files }) });
  const { status, stdout, stderr } = run(process.execPath, [TSC, "-p", ".", "--pretty", "false"], { cwd });
  return status === 0 ? "" : stdout + stderr;
}
