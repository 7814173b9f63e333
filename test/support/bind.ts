import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { BindingOptions } from "../../src/config/options.js";
import type { Diagnostic } from "../../src/diagnostics.js";
import { type FileTree, project } from "./project.js";

export interface BindRequest {
  /** The text of `<name>.h`. Leave it out to name an installed header in `options.headers`. */
  header?: string;
  /** The text of `<name>.c`, which is compiled. It includes the header only if it says so. */
  source?: string;
  /** Default: `lib`. */
  name?: string;
  files?: FileTree;
  options?: Partial<BindingOptions>;
}

function prepare({ header, source, name = "lib", files, options }: BindRequest) {
  const dir = project({
    ...(header === undefined ? {} : { [`${name}.h`]: header }),
    ...(source === undefined ? {} : { [`${name}.c`]: source }),
    ...files,
  });
  const sources = source === undefined ? undefined : `${name}.c`;
  return { dir, options: { headers: `${name}.h`, sources, ...options } };
}

/** Generates into a temporary project, from the sources in src/. */
export async function bind(request: BindRequest) {
  const { dir, options } = prepare(request);
  const { generate } = await import("../../src/build/generate.js");
  const result = await generate(options, { cwd: dir });
  const load = (module: string) => import(/* @vite-ignore */ join(result.out, `${module}.${options.format ?? "ts"}`));
  return {
    ...result,
    dir,
    load,
    ffi: () => load("ffi"),
    index: () => load("index"),
    read: (file: string) => readFileSync(join(result.out, file), "utf8"),
  };
}

/** Every stage up to the façade's model. `header` is a header's text, or undefined with `options.headers`. */
export async function analyzeHeader(header: string | undefined, options?: Partial<BindingOptions>, files?: FileTree) {
  const prepared = prepare({ header, options, files });
  const { analyze } = await import("../../src/build/analyze.js");
  const { resolveBinding } = await import("../../src/config/binding.js");
  const warnings: Omit<Diagnostic, "severity">[] = [];
  const analysis = analyze(resolveBinding(prepared.options, prepared.dir), { warn: (each) => warnings.push(each) });
  return { ...analysis, warnings };
}
