// Reads the libraries of every target on any machine. Nothing here loads or runs one.
import type { Target } from "../c/target.js";
import { readElf } from "./elf.js";
import { readImportLibrary } from "./import-library.js";
import { readMachO } from "./mach-o.js";
import type { SharedLibrary } from "./model.js";
import { readPe } from "./pe.js";
import { readFile } from "./reader.js";
import { readTbd } from "./tbd.js";

const READERS = { linux: [readElf], darwin: [readTbd, readMachO], win32: [readPe, readImportLibrary] };

/** Undefined for a file that is missing, damaged, for another system or processor, or no shared library. */
export function readLibrary(path: string, { os, arch }: Pick<Target, "os" | "arch">): SharedLibrary | undefined {
  return readFile(path, (file) => {
    for (const read of READERS[os]) {
      const library = read(file, arch);
      if (library) return library;
    }
    return undefined;
  });
}

/** The C library that an ELF file was linked against, if it shows. */
export function linuxLibcOf({ dependencies }: SharedLibrary): "gnu" | "musl" | undefined {
  if (dependencies.some((name) => /^lib[cm]\.so\.6$|^ld-linux/.test(name))) return "gnu";
  return dependencies.some((name) => /^libc\.(so$|musl-)/.test(name)) ? "musl" : undefined;
}
