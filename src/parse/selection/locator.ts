// Where a header lies, and what kind it is.
import type { Preprocessed, SourceFile } from "../../preprocess/model.js";
import { isLibcHeader } from "./libc.js";

/** Folders that many libraries share. Wherever libc's headers are found is another. */
const SHARED_FOLDER =
  /^.*?\/(usr|usr\/local|opt\/homebrew|opt\/local|mingw\d*|ucrt64|clang(arm)?64|(vcpkg_)?installed\/(x64|arm64)-[\w-]+)\/include\/(\w+-linux-\w+\/)?/;
const LIBC_MARKERS = new Set(["stdio.h", "stdlib.h", "sys/types.h"]);

export const pathOf = (file: SourceFile) => file.path.replaceAll("\\", "/");

export class Locator {
  private readonly pre: Preprocessed;
  private readonly libcFolders = new Set<string>();
  private declaring: Set<SourceFile> | undefined;

  constructor(pre: Preprocessed) {
    this.pre = pre;
    for (const { file, spelling, quoted } of pre.files.flatMap(({ includes }) => includes)) {
      const marksLibc = !quoted && !file.builtIn && LIBC_MARKERS.has(spelling);
      if (marksLibc) this.libcFolders.add(pathOf(file).slice(0, -spelling.length));
    }
  }

  /** Its path below a folder that libraries share, if it lies in one. */
  sharedName(file: SourceFile): string | undefined {
    const path = pathOf(file);
    const folder = SHARED_FOLDER.exec(path)?.[0] ?? [...this.libcFolders].find((each) => path.startsWith(each));
    return folder && path.slice(folder.length);
  }

  isLibc(file: SourceFile): boolean {
    return file.builtIn || isLibcHeader(this.sharedName(file) ?? "");
  }

  /** Judged by its tokens alone. */
  declaresFunctions(file: SourceFile): boolean {
    const { tokens } = this.pre;
    this.declaring ??= new Set(
      tokens.filter(({ text }, i) => text === ";" && tokens[i - 1]?.text === ")").map((end) => end.file),
    );
    return this.declaring.has(file);
  }
}
