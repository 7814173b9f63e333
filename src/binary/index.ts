// Reads the libraries of every target on any machine. Nothing here loads or runs one.
import { dirname } from "node:path";
import type { Target } from "../c/target.js";
import { readElf } from "./elf.js";
import { elfLayout } from "./elf-layout.js";
import type { Image } from "./image.js";
import { readImportLibrary } from "./import-library.js";
import { imageOf } from "./layout.js";
import { readMachO } from "./mach-o.js";
import { machOLayout } from "./mach-o-layout.js";
import type { SharedLibrary } from "./model.js";
import { readPe } from "./pe.js";
import { peLayout } from "./pe-layout.js";
import { readFile } from "./reader.js";
import { readTbd } from "./tbd.js";

const READERS = { linux: [readElf], darwin: [readTbd, readMachO], win32: [readPe, readImportLibrary] };
const LAYOUTS = { linux: elfLayout, darwin: machOLayout, win32: peLayout };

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

/** With its code and data. Undefined as for `readLibrary`, and for a stub. */
export function readImage(path: string, { os, arch }: Pick<Target, "os" | "arch">): Image | undefined {
  return readFile(path, (file) => {
    const layout = LAYOUTS[os](file, arch, dirname(path));
    return layout && imageOf(layout, { os, arch });
  });
}

/** The C library that an ELF file was linked against, if it shows. */
export function linuxLibcOf({ dependencies }: SharedLibrary): "gnu" | "musl" | undefined {
  if (dependencies.some((name) => /^lib[cm]\.so\.6$|^ld-linux/.test(name))) return "gnu";
  return dependencies.some((name) => /^libc\.(so$|musl-)/.test(name)) ? "musl" : undefined;
}
