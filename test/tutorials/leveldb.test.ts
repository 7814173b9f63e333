import { tutorial } from "./tutorial.js";

tutorial("LevelDB stores binary values and gives them back", {
  debian: ["libleveldb-dev"],
  bindings: { leveldb: { headers: "leveldb/c.h" } },
  library: "libleveldb",
  singleton: "leveldb::Env::Default()",
  program: `
    import { Leveldb, NativeError, Options, Readoptions, Writebatch, Writeoptions } from "./leveldb/index.js";

    using options = new Options();
    try {
      new Leveldb(options, "store");
    } catch (error) {
      console.log(error instanceof NativeError && /does not exist/.test(error.message));
    }
    options.setCreateIfMissing(1);
    using db = new Leveldb(options, "store");
    using reading = new Readoptions();
    using writing = new Writeoptions();
    db.put(writing, "name", "café");
    await collect();

    using batch = new Writebatch();
    batch.put(Uint8Array.of(0, 255), Uint8Array.of(128, 0, 254));
    batch.iterateBytes((key, value) => console.log("put", key.join(), value.join()), () => {});
    db.write(writing, batch);
    await collect();

    console.log(db.get(reading, "name"), db.getBytes(reading, Uint8Array.of(0, 255))?.join(), db.getBytes(reading, "none"));
    try {
      db.get(reading, Uint8Array.of(0, 255));
    } catch (error) {
      console.log(error instanceof TypeError);
    }
    using entries = db.createIterator(reading);
    for (entries.seekToFirst(); entries.valid(); entries.next()) {
      await collect();
      console.log(entries.keyBytes()?.length, entries.valueBytes()?.length);
    }`,
  prints: "true\nput 0,255 128,0,254\ncafé 128,0,254 null\ntrue\n2 3\n4 5\n",
});
