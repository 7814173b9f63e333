// Loads koffi when it is first needed, which on Bun and Deno may be never. That takes `require`, in code that may run
// as an ES module, as CommonJS or in a bundle.
import type koffiModule from "koffi";
import { host } from "./host.js";

export type Koffi = typeof koffiModule;

declare const require: (name: string) => unknown;

let loadedKoffi: Koffi | undefined;

/** Finding a package changes `errno`. A back end whose calls may have set it before then puts it back. */
export const koffiLoading = { around: (load: () => Koffi): Koffi => load() };

export function koffi(): Koffi {
  loadedKoffi ??= koffiLoading.around(requireKoffi);
  return loadedKoffi;
}

function requireKoffi(): Koffi {
  // Bun's bundler follows this form, and so puts koffi inside a compiled program.
  const asWritten = (): unknown => require("koffi");
  const fromHere = (): unknown => host.process.getBuiltinModule("node:module").createRequire(ownFile())("koffi");
  const errors: Error[] = [];
  // Elsewhere an ES module has no `require`, or sees the one of `node -e`, which looks in the working directory.
  for (const load of host.process.versions.bun ? [asWritten, fromHere] : [fromHere, asWritten]) {
    try {
      const exported = load() as Koffi & { default?: Koffi };
      return exported.default ?? exported;
    } catch (error) {
      errors.push(error as Error);
    }
  }
  const [cause] = errors;
  throw new Error(`this call needs the npm package koffi, which did not load: ${cause?.message.split("\n")[0]}`, {
    cause,
  });
}

/** From the stack, since `import.meta` would keep this from being compiled to CommonJS. */
function ownFile(): string {
  const settings = {
    stackTraceLimit: 1,
    prepareStackTrace: (_: Error, [site]: { getFileName(): string }[]) => site?.getFileName(),
  };
  const before = Object.keys(settings).map((key) => [key, Reflect.get(Error, key)] as const);
  for (const [key, value] of Object.entries(settings)) Reflect.set(Error, key, value);
  const stack = String(new Error().stack);
  for (const [key, value] of before) Reflect.set(Error, key, value);
  // Where `Error` is frozen, the stack is the usual text.
  return /\n\s+at (?:\S+ \()?(.+?):\d+:\d+/.exec(stack)?.[1] ?? stack;
}
