// On Windows a program links against an archive of stubs, which names the DLL. The two need not be named alike.
import { archiveSymbols, memberAt } from "./archive.js";
import { MACHINES, sectionsOf } from "./coff.js";
import type { Arch, SharedLibrary } from "./model.js";
import { lazyLookup, type Reader, stringAt } from "./reader.js";

const IMPORTED = "__imp_";
/** There is one for each DLL: Microsoft's and LLVM's form, or GNU's. */
const DESCRIPTOR = /^__IMPORT_DESCRIPTOR_|_iname$/;

/** Undefined for a static library, and for one that stands for several DLLs. */
export function readImportLibrary(file: Reader, arch: Arch): SharedLibrary | undefined {
  const symbols = archiveSymbols(file) ?? [];
  const [descriptor, ...others] = symbols.filter(({ name }) => !name.startsWith(IMPORTED) && DESCRIPTOR.test(name));
  if (!descriptor || others.length > 0) return undefined;
  const object = memberAt(file, descriptor.member);
  if (object.read(0, 2).readUInt16LE(0) !== MACHINES[arch]) return undefined;
  const holdsName = descriptor.name.startsWith("__IMPORT_") ? ".idata$6" : ".idata$7";
  const section = sectionsOf(object, 0).find(({ name }) => name === holdsName);
  if (!section) return undefined;
  const has = lazyLookup(() => symbols.map(({ name }) => name));
  return {
    format: "import library",
    soname: stringAt(object.read(section.offset, section.size), 0),
    dependencies: [],
    exports: (symbol) => has(IMPORTED + symbol),
  };
}
