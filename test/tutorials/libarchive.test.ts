import { tutorial } from "./tutorial.js";

tutorial("libarchive writes an archive in memory, and reads it back", {
  debian: ["libarchive-dev"],
  bindings: { archive: { headers: ["archive.h", "archive_entry.h"] } },
  library: "libarchive",
  program: `
    import { AE_IFREG, Archive, Entry } from "./archive/index.js";

    const [memory, used] = [new Uint8Array(65536), new BigUint64Array(1)];
    {
      using writer = Archive.writeNew();
      writer.writeAddFilterGzip();
      writer.writeSetFormatUstar();
      writer.writeOpenMemory(memory, used);
      for (const [name, text] of [["tea.txt", "Boil the water."], ["toast.txt", "Slice the bread."]] as const) {
        await collect();
        const data = new TextEncoder().encode(text);
        using entry = new Entry();
        entry.setPathname(name);
        entry.setFiletype(AE_IFREG);
        entry.setSize(data.length);
        writer.writeHeader(entry);
        writer.writeData(data);
      }
      writer.writeClose();
    }
    {
      using reader = Archive.readNew();
      reader.readSupportFilterGzip();
      reader.readSupportFormatTar();
      reader.readOpenMemory(memory.slice(0, Number(used[0])));
      await collect();
      for (let next = reader.tryReadNextHeader(); next; next = reader.tryReadNextHeader()) {
        await collect();
        const data = new Uint8Array(Number(next.entry!.size()));
        reader.readData(data);
        console.log(next.entry!.pathname(), new TextDecoder().decode(data));
      }
    }`,
  prints: "tea.txt Boil the water.\ntoast.txt Slice the bread.\n",
});
