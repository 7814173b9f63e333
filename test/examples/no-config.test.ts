import { join } from "node:path";
import { expect } from "vitest";
import { cli, project, testWith } from "../support/index.js";

async function generated(header: string) {
  const cwd = project();
  expect(cli([header], { cwd })).toMatchObject({ status: 0 });
  return import(join(cwd, "generated", header.replace(".h", ""), "index.ts"));
}

testWith(["libsqlite3-dev"], "gen-facade sqlite3.h: rows go in and out, and `using` closes both handles", async () => {
  const { Sqlite3, ROW, DONE, memoryUsed } = await generated("sqlite3.h");
  {
    using db = new Sqlite3(":memory:");
    db.exec("CREATE TABLE t (n, word); INSERT INTO t VALUES (9007199254740993, 'één'), (2, NULL)");
    using select = db.prepareV2("SELECT n, word FROM t");
    const row = () => [select.step(), select.columnInt64(0), select.columnText(1)];
    expect([row(), row(), select.step()]).toEqual([[ROW, 9007199254740993n, "één"], [ROW, 2n, null], DONE]);
    expect(memoryUsed()).toBeGreaterThan(0n);
  }
  expect(() => new Sqlite3("/no/such/folder/db")).toThrow("unable to open database file (code 14)");
  expect(memoryUsed()).toBe(0n);
});

testWith(["zlib1g-dev"], "gen-facade zlib.h: data makes the round trip", async () => {
  const { compress, compressBound, uncompress, DATA_ERROR } = await generated("zlib.h");
  const original = new TextEncoder().encode("again and ".repeat(500));
  const buffer = new Uint8Array(compressBound(original.length));
  const packed = buffer.subarray(0, compress(buffer, original));
  const unpacked = new Uint8Array(original.length);
  expect([packed.length < 100, uncompress(unpacked, packed), unpacked]).toEqual([true, original.length, original]);
  expect(() => uncompress(unpacked, original)).toThrow(
    expect.objectContaining({ code: DATA_ERROR, libraryMessage: "data error" }),
  );
});
