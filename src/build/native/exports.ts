// For the linkers of Windows that export only what is marked or listed.
import { archiveSymbols, memberAt } from "../../binary/archive.js";
import { objectSymbols } from "../../binary/coff.js";
import { type Reader, readFile } from "../../binary/reader.js";

/** A module-definition file with every function and global of these objects and archives that C can name. */
export function definitionFile(objects: string[]): string {
  const symbols = objects.flatMap((path) => readFile(path, symbolsIn) ?? []);
  const lines = symbols
    .filter(({ name }) => /^[\p{L}_$][\p{L}\d_$]*$/u.test(name) && !/^(__imp_|DllMain$)/.test(name))
    .map(({ name, isCode }) => `  "${name}"${isCode ? "" : " DATA"}\n`);
  return `EXPORTS\n${[...new Set(lines)].join("")}`;
}

function symbolsIn(file: Reader): ReturnType<typeof objectSymbols> {
  const members = archiveSymbols(file)?.map(({ member }) => member);
  return members ? [...new Set(members)].flatMap((at) => objectSymbols(memberAt(file, at))) : objectSymbols(file);
}
