import { tutorial } from "./tutorial.js";

tutorial("libzip writes an archive from a buffer, and reads it back from one", {
  debian: ["libzip-dev"],
  bindings: { zip: { headers: "zip.h" } },
  library: "libzip",
  program: `
    import { readFileSync } from "node:fs";
    import { CREATE, ER_NOENT, NativeError, RDONLY, Source, Zip } from "./zip/index.js";

    const failure = (call: () => unknown) => {
      try {
        call();
      } catch (error) {
        if (error instanceof NativeError) return error;
      }
      throw new Error("it did not fail");
    };
    const add = (archive: Zip, name: string, text: string) => {
      const bytes = new TextEncoder().encode(text);
      archive.fileAdd(name, archive.sourceBuffer(bytes, bytes.length, 0), 0);
    };

    console.log(failure(() => Zip.open("none.zip", 0)).code === ER_NOENT);
    const written = Zip.open("notes.zip", CREATE).result;
    add(written, "a.txt", "first ".repeat(500));
    add(written, "b.txt", "second");
    await collect();
    written.close();

    const file = readFileSync("notes.zip");
    const archive = new Zip(Source.bufferCreate(Uint8Array.from(file), file.length, 0), RDONLY);
    await collect();
    for (const name of ["a.txt", "b.txt"]) {
      const { stat } = archive.stat(name, 0);
      const bytes = new Uint8Array(Number(stat.size));
      using entry = archive.fopen(name, 0);
      await collect();
      entry.fread(bytes, bytes.length);
      console.log(stat.name, bytes.length, new TextDecoder().decode(bytes.slice(-6)).trim());
    }
    archive.close();

    const lost = Zip.open("no/such/folder.zip", CREATE).result;
    add(lost, "c.txt", "third");
    console.log(failure(() => lost.close()).code);
    lost.discard();`,
  prints: "true\na.txt 3000 first\nb.txt 6 second\n-1\n",
});
